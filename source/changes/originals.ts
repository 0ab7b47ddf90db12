// The untouched originals of edited photos: `.tintype/originals/SHA-256`. An edited file names its original in its
// note, so the tie survives any renaming, by any program.
import { rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { scanLibrary } from '../library/scan.js';
import { withFile } from '../metadata/bytes.js';
import { readHeader } from '../metadata/containers/index.js';
import type { Note } from '../metadata/note.js';
import { noteIn } from '../metadata/read.js';
import { produceAtomically } from '../system/atomic-write.js';
import { Failure } from '../system/errors.js';
import { checksumOf, exists, isWithin, locate } from '../system/files.js';
import { onDisk } from '../system/names.js';
import type { Task } from '../system/task.js';
import type { Item } from './items.js';
import { copyFileChecked, stillBeingWritten } from './transfer.js';
import { storeFor, storesAbove, storesBelow } from './trash/store.js';

const keptIn = (store: string, checksum: string): string => join(store, 'originals', checksum);

export function noteOf(path: string): Note {
  return withFile(path, (bytes) => {
    const header = readHeader(bytes, basename(path));
    return header ? noteIn(header) : {};
  });
}

/** A copy and not a link, since another program may write into the file itself once an undo has brought it back. */
export async function keepCopy(path: string, store: string): Promise<string> {
  const checksum = await checksumOf(path);
  const kept = keptIn(store, checksum);
  if (exists(kept) && (await checksumOf(kept)) === checksum) return checksum;
  const copy = async (temporary: string): Promise<void> => {
    await rm(onDisk(temporary), { force: true });
    await copyFileChecked(path, temporary);
    if ((await checksumOf(temporary)) !== checksum) throw stillBeingWritten(path);
  };
  await produceAtomically(kept, copy, { private: true });
  return checksum;
}

/** Looks in the stores above a photo, and then, in case another program has moved it, all through the library. */
export function findKept(photo: string, checksum: string, task: Task): string | undefined {
  const among = (stores: string[]): string | undefined =>
    stores.map((store) => keptIn(store, checksum)).find(exists);
  return (
    among(storesAbove(dirname(photo))) ??
    among(storesBelow(task.library ?? task.settings.library ?? locate('.'), task))
  );
}

export async function isWhole(kept: string): Promise<boolean> {
  return (await checksumOf(kept)) === basename(kept);
}

/** Before an edited photo goes where its store is out of reach, its original is copied to a store there. */
export async function carryOriginals({ path, isAlbum }: Item, folder: string, task: Task): Promise<void> {
  const stores = [...storesAbove(dirname(path)), ...(isAlbum ? storesBelow(path, task) : [])];
  const leftBehind = stores.filter((store) => !isWithin(folder, dirname(store)) && exists(keptIn(store, '')));
  if (leftBehind.length === 0) return;
  const photos = isAlbum ? [] : [path];
  if (isAlbum)
    await scanLibrary(path, { settings: task.settings }, (contents) =>
      photos.push(...contents.photos.map((photo) => photo.path)),
    );
  for (const photo of photos) {
    let note: Note = {};
    try {
      note = noteOf(photo);
    } catch (error) {
      if (!(error instanceof Failure)) throw error; // A broken file can still be moved.
    }
    for (const checksum of [note.original, note.base]) {
      const kept = checksum && leftBehind.map((store) => keptIn(store, checksum)).find(exists);
      if (kept) await keepCopy(kept, storeFor(folder, folder, task));
    }
  }
}
