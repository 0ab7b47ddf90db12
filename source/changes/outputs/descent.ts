// Tells a later version of a photo from another photo that has since been given its name.
import { basename, dirname } from 'node:path';
import { withFile } from '../../metadata/bytes.js';
import { readFile } from '../../metadata/read.js';
import { digest, exists, unlessRefused } from '../../system/files.js';
import { keptFor, keptIn } from '../originals.js';
import { storesAbove } from '../trash/store.js';

/** Turning a JPEG, or changing its metadata, leaves its last bytes as they are. */
export const endingOf = (path: string): string =>
  withFile(path, (file) => digest(file.read(Math.max(0, file.size - 256), 256)));

/** What no rotation changes. */
function traitsOf(path: string): string | undefined {
  const { format, captured, width = 0, height = 0 } = readFile(path, basename(path)) ?? {};
  const picture = format === 'jpeg' ? endingOf(path) : [Math.min(width, height), Math.max(width, height)];
  return format && [format, captured?.taken, picture].join();
}

/** Whether rotations, edits or a revert may have led from one file to the other. What can't be read leads nowhere. */
export function areVersionsOfOne(earlier: string, now: string): boolean {
  const stores = [earlier, now].flatMap((path) => storesAbove(dirname(path)));
  const withKept = (path: string): string[] => [
    path,
    ...keptFor(path)
      .flatMap((checksum) => stores.map((store) => keptIn(store, checksum)))
      .filter(exists),
  ];
  const [before = [], after = []] = [earlier, now].map((path) =>
    (unlessRefused(() => withKept(path)) ?? []).flatMap((file) => unlessRefused(() => traitsOf(file)) ?? []),
  );
  return before.some((traits) => after.includes(traits));
}
