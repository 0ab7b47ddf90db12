// HEIC, which sharp can't read. The tiles of one photo go to ffmpeg, or else are shared out among the workers.
import { readFile } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import type { Sharp } from 'sharp';
import { damaged, inMemory, unlessDamaged } from '../../../metadata/containers/bytes.js';
import { boxesIn } from '../../../metadata/containers/iso-media/boxes.js';
import { heifColour } from '../../../metadata/containers/iso-media/heif.js';
import { asStill, hasStill } from '../../../metadata/containers/iso-media/sequence.js';
import { imageTags } from '../../../metadata/exif/tags.js';
import { numberField } from '../../../metadata/exif/tiff-writer.js';
import type { Problem } from '../../../system/errors.js';
import { onDisk } from '../../../system/files/names.js';
import type { Size } from '../../../system/settings/values.js';
import { loadSharp, open, openToShrink } from '../../sharp.js';
import { emptyTiff } from '../bare-tiff.js';
import { decodeInWorker } from '../decoders.js';
import type { PictureHeader } from '../header.js';
import { heifProfile, isRgbProfile } from '../profiles.js';
import { fillByFfmpeg } from './ffmpeg.js';
import { type TileGrid, placeTile, plainGridIn } from './grid.js';

interface Options {
  /** The picture is about to be made smaller. */
  shrinks: boolean;
  signal?: AbortSignal;
  warn?: (problem: Problem) => void;
}

/** Each share costs a copy of the file. But with many, the workers end together, and can soon turn to another photo. */
const mostShares = 16;

async function readStill(path: string): Promise<Buffer> {
  const file = await readFile(onDisk(path));
  const bytes = inMemory(file);
  return hasStill(bytes, boxesIn(bytes)) ? file : asStill(file, 'heic');
}

/** sharp loads while others decode, once they have been set to work. */
async function withSharpLoaded<T>(decoding: Promise<T>): Promise<T> {
  return (await Promise.all([decoding, setImmediate().then(loadSharp)]))[0];
}

/** Gives the number of tiles that could not be decoded. */
async function fillWithTiles(
  pixels: Buffer,
  file: Buffer,
  grid: TileGrid,
  signal?: AbortSignal,
): Promise<number> {
  const shares = Math.min(grid.count, mostShares);
  const all = Array.from({ length: grid.count }, (_, index) => index);
  const failed = new AbortController();
  const options = { signal: signal ? AbortSignal.any([signal, failed.signal]) : failed.signal };
  let missing = 0;
  const decodeShare = async (share: number): Promise<void> => {
    const indices = all.slice((share * grid.count) / shares, ((share + 1) * grid.count) / shares);
    const tiles = await decodeInWorker({ format: 'heic', file, tiles: { grid, indices } }, options);
    for (const [at, data] of tiles.entries()) {
      if (data.length === 0) missing++;
      placeTile(pixels, grid, indices[at] ?? 0, data);
    }
  };
  try {
    await Promise.all(all.slice(0, shares).map(decodeShare));
    return missing;
  } finally {
    failed.abort();
  }
}

/** Undefined where the picture must be decoded whole, if only to learn what is wrong with it. */
async function fromTiles(
  path: string,
  file: Buffer,
  { size, turn = 1 }: PictureHeader,
  profile: Buffer | undefined,
  { signal, warn }: Options,
): Promise<Buffer | undefined> {
  const item = unlessDamaged(() => plainGridIn(inMemory(file)));
  if (!item || item.grid.width !== size?.width || item.grid.height !== size.height) return undefined;
  const { grid } = item;
  // sharp turns it after scaling, on fewer pixels.
  const fields = [numberField(imageTags.orientation, 'short', turn, true)];
  const { tiff, pixels } = emptyTiff(grid.width * grid.height * 3, grid, 3, profile, { fields });
  if (await fillByFfmpeg(pixels, inMemory(file), item, signal)) return tiff;
  const missing = await fillWithTiles(pixels, file, grid, signal);
  if (missing === grid.count) return undefined;
  const cause = 'the HEIC is damaged or cut short, so only the part that survives is used';
  if (missing > 0) warn?.({ ...damaged(cause).problem, path });
  return tiff;
}

async function asWhole(file: Buffer, signal?: AbortSignal, thumbnail?: Size): Promise<Buffer> {
  const quick = thumbnail !== undefined;
  const [tiff = Buffer.alloc(0)] = await decodeInWorker(
    { format: 'heic', file, thumbnail },
    { signal, quick },
  );
  return tiff;
}

export async function decodeHeic(path: string, header: PictureHeader, options: Options): Promise<Sharp> {
  const file = await readStill(path);
  const profile = heifProfile(unlessDamaged(() => heifColour(inMemory(file))));
  const tiff = await withSharpLoaded(
    fromTiles(path, file, header, profile, options).then((tiled) => tiled ?? asWhole(file, options.signal)),
  );
  const opener = options.shrinks && isRgbProfile(profile) ? openToShrink : open;
  return opener(tiff, { unlimited: true }).autoOrient();
}

/** `size` is as displayed. */
export async function decodeHeicThumbnail(path: string, size: Size, signal?: AbortSignal): Promise<Sharp> {
  return open(await withSharpLoaded(asWhole(await readStill(path), signal, size)), { unlimited: true });
}
