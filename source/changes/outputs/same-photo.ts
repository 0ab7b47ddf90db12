// Tells a later version of a photo from another photo that has since been given its name.
import { readFile as readWhole } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { inMemory } from '../../metadata/containers/bytes.js';
import { segmentsOf } from '../../metadata/containers/images/jpeg.js';
import { readFile } from '../../metadata/read.js';
import { isOutputFormat } from '../../pictures/output-formats.js';
import { isExplained } from '../../system/errors.js';
import { digest, exists, unlessRefused } from '../../system/files/files.js';
import { onDisk } from '../../system/files/names.js';
import { limits } from '../../system/limits.js';
import { keptFor, keptIn } from '../originals/kept.js';
import { storesAbove } from '../trash/store.js';

/** How often each value occurs in a picture, which is the same whichever way up it is. */
async function histogramIn(file: Buffer): Promise<Buffer> {
  const { open, pixelsOf } = await import('../../pictures/sharp.js');
  const { data } = await pixelsOf(open(file, { ignoreIcc: true, limitInputPixels: limits.pixelsInMemory }));
  const counts = new Uint32Array(256);
  for (const value of data) counts[value] = (counts[value] ?? 0) + 1;
  return Buffer.from(counts.buffer);
}

/** What no rotation changes. Clips and HEIC files come from cameras, and so go by their dates. */
async function traitsOf(path: string): Promise<string | undefined> {
  try {
    const { format, captured, moment, width = 0, height = 0 } = readFile(path, basename(path)) ?? {};
    if (!format) return undefined;
    if (!isOutputFormat(format)) return [format, captured?.taken, moment, width * height].join();
    const file = await readWhole(onDisk(path));
    const picture =
      format === 'jpeg' ? file.subarray(segmentsOf(inMemory(file)).at(-1)?.offset) : await histogramIn(file);
    return [format, captured?.taken, digest(picture)].join();
  } catch (error) {
    if (isExplained(error)) return undefined;
    throw error;
  }
}

/** Whether rotations, edits or a revert may have led from one file to the other. What can't be read leads nowhere. */
export async function areVersionsOfOne(earlier: string, now: string): Promise<boolean> {
  const stores = [earlier, now].flatMap((path) => storesAbove(dirname(path)));
  const withKept = (path: string): string[] => [
    path,
    ...keptFor(path)
      .flatMap((checksum) => stores.map((store) => keptIn(store, checksum)))
      .filter(exists),
  ];
  const [before = [], after = []] = [earlier, now].map((path) => unlessRefused(() => withKept(path)));
  if (before.some((path) => after.includes(path))) return true;
  const [old, current] = await Promise.all([before, after].map((some) => Promise.all(some.map(traitsOf))));
  return old?.some((traits) => traits && current?.includes(traits)) ?? false;
}
