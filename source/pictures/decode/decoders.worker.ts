// HEIC, BMP and the TIFFs that sharp can't read. Their decoders are slow and block, so they run here. Each gives a
// plain TIFF.
import { readFileSync } from 'node:fs';
import { damaged, inMemory, unsupported } from '../../metadata/containers/bytes.js';
import { boxOf, boxesIn, childBoxesOf } from '../../metadata/containers/iso-media/boxes.js';
import { metaOf } from '../../metadata/containers/iso-media/heif-items.js';
import { heifColour } from '../../metadata/containers/iso-media/heif.js';
import { asStill, hasStill } from '../../metadata/containers/iso-media/sequence.js';
import { isCutShort } from '../../metadata/containers/table.js';
import { Failure, isOutOfMemory } from '../../system/errors.js';
import { onDisk } from '../../system/files/names.js';
import type { Size } from '../../system/settings/values.js';
import { serveJobs } from '../../system/workers.js';
import { bareTiff } from './bare-tiff.js';
import { asWindowsBmp } from './os2-bmp.js';
import { heifProfile } from './profiles.js';
import { plainTiffOf } from './tiff/unusual.js';
import { unlessMemoryIsRefused } from './wasm-memory.js';

export interface DecodeJob {
  path: string;
  format: 'heic' | 'bmp' | 'tiff';
  /** Which of a HEIC's pictures is wanted, by its size as displayed. */
  size: Size;
  thumbnail?: boolean;
}

/** Drops the alpha channel where it says nothing. bmp-ts gives zero throughout for an opaque picture. */
function tiffOf(rgba: Uint8Array, size: Size, profile?: Buffer): Buffer {
  const alpha = rgba[3];
  let uniform = alpha === 0 || alpha === 255;
  for (let at = 3; uniform && at < rgba.length; at += 4) uniform = rgba[at] === alpha;
  if (!uniform) return bareTiff(rgba, size, 4, profile);
  for (let from = 0, to = 0; from < rgba.length; from += 4, to += 3) {
    rgba[to] = rgba[from] ?? 0;
    rgba[to + 1] = rgba[from + 1] ?? 0;
    rgba[to + 2] = rgba[from + 2] ?? 0;
  }
  return bareTiff(rgba.subarray(0, (rgba.length / 4) * 3), size, 3, profile);
}

/** The package's published types leave out the sizes and `dispose`. */
type HeicPictures = (Size & { decode: () => Promise<Size & { data: Uint8ClampedArray }> })[] & {
  dispose: () => void;
};

async function decodeHeic(stored: Buffer, { size, thumbnail }: DecodeJob): Promise<Buffer> {
  const { default: heic } = await import('heic-decode');
  const file = hasStill(inMemory(stored), boxesIn(inMemory(stored))) ? stored : asStill(stored, 'heic');
  const bytes = inMemory(file);
  const profile = heifProfile(heifColour(bytes));
  // heic-decode knows only some brands, and offers a thumbnail only once it is no longer marked as one.
  file.write('heic', 8);
  for (const { type, start } of thumbnail ? childBoxesOf(bytes, boxOf(metaOf(bytes).boxes, 'iref'), 4) : []) {
    if (type === 'thmb') file.write('none', start + 4);
  }
  const images = (await heic.all({ buffer: file })) as HeicPictures;
  try {
    const image =
      images.find(({ width, height }) => width === size.width && height === size.height) ?? images[0];
    if (!image) throw new Error('it holds no picture');
    const { data, width, height } = await image.decode();
    return tiffOf(new Uint8Array(data.buffer, data.byteOffset, data.length), { width, height }, profile);
  } finally {
    images.dispose();
  }
}

/** Main, Main 10 or Main Still Picture, as phones write. The decoder has all of these, so a failure is damage. */
function isUsualHevc(file: Buffer): boolean {
  const at = file.indexOf('hvcC');
  return at >= 0 && [1, 2, 3].includes((file[at + 5] ?? 0) & 0x1f);
}

async function decodeBmp(file: Buffer): Promise<Buffer> {
  const { decode } = await import('bmp-ts');
  const { data, width, height } = decode(asWindowsBmp(file), { toRGBA: true });
  return tiffOf(data, { width, height });
}

serveJobs(
  async (job: DecodeJob) => {
    const file = readFileSync(onDisk(job.path));
    try {
      if (job.format === 'tiff') return plainTiffOf(inMemory(file));
      return await (job.format === 'heic'
        ? unlessMemoryIsRefused(() => decodeHeic(file, job))
        : decodeBmp(file));
    } catch (error) {
      if (error instanceof Failure || isOutOfMemory(error)) throw error;
      // Only a HEIC has kinds that are not told apart before it is decoded.
      if (job.format === 'heic' && !isCutShort(inMemory(file), 'heic') && !isUsualHevc(file))
        throw unsupported('this kind of HEIC');
      throw damaged(`the ${job.format.toUpperCase()} is damaged or cut short`);
    }
  },
  (tiff) => [tiff.buffer as ArrayBuffer],
);
