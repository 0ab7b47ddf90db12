// The untouched originals of edited photos: `.tintype/originals/SHA-256`. An edited file names its original in its
// note, so the tie survives any renaming, by any program.
import { rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isSidecarName } from '../library/records.js';
import { scanLibrary } from '../library/scan.js';
import { withFile } from '../metadata/bytes.js';
import { readHeader } from '../metadata/containers/index.js';
import { formatOfName } from '../metadata/formats.js';
import type { Note } from '../metadata/note.js';
import { noteIn } from '../metadata/read.js';
import { isOutputFormat } from '../pictures/output-formats.js';
import { sharingOf } from '../system/access.js';
import { produceAtomically } from '../system/atomic-write.js';
import { Failure, isExplained } from '../system/errors.js';
import {
  checksumOf,
  exists,
  isWithin,
  listNames,
  nearestFolder,
  realPath,
  unlessMissing,
  unlessRefused,
} from '../system/files.js';
import { locate } from '../system/identity.js';
import { onMountOf } from '../system/mounts.js';
import { onDisk } from '../system/names.js';
import type { Task } from '../system/task.js';
import type { Item } from './items.js';
import { type Copying, copyFileChecked, stillBeingWritten } from './transfer.js';
import {
  keepStoreInStep,
  makeStoreFolder,
  originalsStoreFor,
  storesAbove,
  storesBelow,
} from './trash/store.js';

export const keptIn = (store: string, checksum: string): string => join(store, 'originals', checksum);

export const originalsIn = (store: string): string[] =>
  (unlessMissing(() => listNames(keptIn(store, ''))) ?? [])
    .filter((name) => /^[\da-f]{64}$/.test(name))
    .map((name) => keptIn(store, name));

/** Another user's store may be closed to this one. */
const isThere = (path: string): boolean => unlessRefused(() => exists(path)) ?? false;

export function noteOf(path: string): Note {
  return withFile(path, (bytes) => {
    const header = readHeader(bytes, basename(path));
    return header ? noteIn(header) : {};
  });
}

/** The checksums of the kept files that `revert` and further edits of a file need. A broken file names none. */
export function keptFor(path: string): string[] {
  try {
    const { original, base } = noteOf(path);
    return [original, base].flatMap((checksum) => checksum ?? []);
  } catch (error) {
    if (error instanceof Failure) return [];
    throw error;
  }
}

/** For a damaged file, which can no longer name its original. */
export function mayHaveBeenEdited(path: string): boolean {
  const format = formatOfName(path);
  return format !== undefined && isOutputFormat(format);
}

/** A copy and not a link, since another program may write into the file itself once an undo has brought it back. */
export async function keepCopy(path: string, store: string, copying: Copying = {}): Promise<string> {
  const checksum = await checksumOf(path);
  const kept = keptIn(store, checksum);
  keepStoreInStep(store);
  if (exists(kept) && (await isWhole(kept))) return checksum;
  await makeStoreFolder(dirname(kept));
  const copy = async (temporary: string): Promise<void> => {
    await rm(onDisk(temporary), { force: true });
    await copyFileChecked(path, temporary, copying);
    if ((await checksumOf(temporary)) !== checksum) throw stillBeingWritten(path);
  };
  await produceAtomically(kept, copy, { private: true });
  return checksum;
}

/** A search of the whole library is made once for a piece of work. */
const storesInLibrary = new WeakMap<Task, string[]>();

/** Looks in the stores above a photo, and then, in case another program has moved it, all through the library. */
export function findKept(photo: string, checksum: string, task: Task): string | undefined {
  const among = (stores: string[]): string | undefined =>
    stores.map((store) => keptIn(store, checksum)).find(isThere);
  const near = among([photo, realPath(photo)].flatMap((path) => storesAbove(dirname(path))));
  if (near) return near;
  const all =
    storesInLibrary.get(task) ?? storesBelow(task.library ?? task.settings.library ?? locate('.'), task);
  storesInLibrary.set(task, all);
  return among(all);
}

/** One that can't be read is not. */
export const isWhole = (kept: string): Promise<boolean> =>
  checksumOf(kept).then(
    (checksum) => checksum === basename(kept),
    (error: unknown) => {
      if (isExplained(error)) return false;
      throw error;
    },
  );

/** Those of some stores that are not above `folder`, on its drive and open to the same people. */
function outOfReachFrom(folder: string, stores: readonly string[]): string[] {
  const keeping = stores.filter((store) => isThere(keptIn(store, '')));
  if (keeping.length === 0) return [];
  const nearest = nearestFolder(folder);
  const isOnMount = onMountOf(nearest);
  return keeping.filter(
    (store) =>
      !isWithin(folder, dirname(store)) ||
      !isOnMount(store) ||
      sharingOf(dirname(store)) !== sharingOf(nearest),
  );
}

/** The kept originals that an item's photos would no longer find from `folder`. */
async function originalsLeftBehind(
  { path, isAlbum, files }: Item,
  folder: string,
  task: Task,
): Promise<string[]> {
  const stores = outOfReachFrom(folder, [
    ...storesAbove(dirname(path)),
    ...(isAlbum ? storesBelow(path, task) : []),
  ]);
  if (stores.length === 0) return [];
  const photos = isAlbum ? [] : [...files];
  if (isAlbum)
    await scanLibrary(path, { settings: task.settings }, (contents) =>
      photos.push(...contents.photos.flatMap((photo) => [photo.path, ...photo.companions])),
    );
  return photos
    .filter((file) => !isSidecarName(file))
    .flatMap(keptFor)
    .flatMap((checksum) => stores.map((store) => keptIn(store, checksum)).find(isThere) ?? []);
}

/** Before an edited photo goes where its store is out of reach, its original is copied to a store there. */
export async function carryOriginals(item: Item, folder: string, task: Task): Promise<void> {
  for (const kept of await originalsLeftBehind(item, folder, task))
    await keepCopy(kept, originalsStoreFor(folder, folder, task), task);
}
