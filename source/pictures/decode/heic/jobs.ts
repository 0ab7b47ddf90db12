// A worker's part in decoding a HEIC.
import { damaged, inMemory, unsupported } from '../../../metadata/containers/bytes.js';
import { heifColour } from '../../../metadata/containers/iso-media/heif.js';
import { isCutShort } from '../../../metadata/containers/table.js';
import { Failure, isOutOfMemory } from '../../../system/errors.js';
import type { Size } from '../../../system/settings/values.js';
import { bareTiff, rgbaTiff } from '../bare-tiff.js';
import { heifProfile } from '../profiles.js';
import type { TileGrid } from './grid.js';
import type { HeifPicture } from './libheif.js';
import { unlessMemoryIsRefused } from './wasm-memory.js';

/** With neither `thumbnail` nor `tiles`, it is for the whole picture. */
export interface HeicJob {
  format: 'heic';
  file: Uint8Array;
  /** Which one is wanted, by its size as displayed. */
  thumbnail?: Size;
  /** Gives the RGB pixels of each of these, or no bytes for one that can't be had on its own. */
  tiles?: { grid: TileGrid; indices: number[] };
}

const sameSize = (a: Size, b: Size): boolean => a.width === b.width && a.height === b.height;

function tileOf(picture: HeifPicture, { columns, tile }: TileGrid, index: number): Uint8Array {
  try {
    const pixels = picture.decodeTile(index % columns, Math.floor(index / columns));
    if (pixels.channels === 3 && sameSize(pixels, tile)) return pixels.data;
  } catch (error) {
    // The other tiles may be sound.
    if (isOutOfMemory(error)) throw error;
  }
  return new Uint8Array(0);
}

function decodeFrom(main: HeifPicture, file: Buffer, { thumbnail, tiles }: HeicJob): Uint8Array[] {
  if (tiles) return tiles.indices.map((index) => tileOf(main, tiles.grid, index));
  const picture = thumbnail ? main.thumbnails().find((one) => sameSize(one, thumbnail)) : main;
  if (!picture) throw new Error('it holds no such thumbnail');
  const profile = heifProfile(heifColour(inMemory(file)));
  const { data, channels, ...size } = picture.decode();
  return [channels === 4 ? rgbaTiff(data, size, profile) : bareTiff(data, size, channels, profile)];
}

/** Main, Main 10 or Main Still Picture, as phones write. The decoder has all of these, so a failure is damage. */
function isUsualHevc(file: Buffer): boolean {
  const at = file.indexOf('hvcC');
  return at >= 0 && [1, 2, 3].includes((file[at + 5] ?? 0) & 0x1f);
}

export async function decodeHeicJob(job: HeicJob): Promise<Uint8Array[]> {
  const file = Buffer.from(job.file.buffer, job.file.byteOffset, job.file.length);
  try {
    return await unlessMemoryIsRefused(async () => {
      const { withMainPicture } = await import('./libheif.js');
      return withMainPicture(file, (main) => decodeFrom(main, file, job));
    });
  } catch (error) {
    if (error instanceof Failure || isOutOfMemory(error)) throw error;
    if (!isCutShort(inMemory(file), 'heic') && !isUsualHevc(file)) throw unsupported('this kind of HEIC');
    throw damaged('the HEIC is damaged or cut short');
  }
}
