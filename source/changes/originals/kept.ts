// The untouched originals of edited photos: `.tintype/originals/SHA-256`. An edited file names its original in its
// note, so the tie survives any renaming, by any program.
import { rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isSidecarName } from '../../library/scan/records.js';
import { withFile } from '../../metadata/containers/bytes.js';
import { isCutShort, readHeader } from '../../metadata/containers/table.js';
import { formatOfName } from '../../metadata/formats.js';
import type { Note } from '../../metadata/provenance/note.js';
import { noteIn } from '../../metadata/read.js';
import { isOutputFormat } from '../../pictures/output-formats.js';
import { Failure, isExplained } from '../../system/errors.js';
import { produceAtomically } from '../../system/files/atomic-write.js';
import {
  checksumOf,
  exists,
  listNames,
  realPath,
  statOf,
  unlessMissing,
  unlessRefused,
} from '../../system/files/files.js';
import { locate } from '../../system/files/identity.js';
import { onDisk } from '../../system/files/names.js';
import type { Task } from '../../system/task.js';
import { type Copying, copyFileChecked, stillBeingWritten } from '../mechanism/checked-copy.js';
import { keepStoreInStep, makeStoreFolder, storesAbove, storesBelow } from '../trash/store.js';

export const keptIn = (store: string, checksum: string): string => join(store, 'originals', checksum);

const isKept = (path: string): boolean => /^[\da-f]{64}$/.test(basename(path));

export const originalsIn = (store: string): string[] =>
  (unlessMissing(() => listNames(keptIn(store, ''))) ?? []).filter(isKept).map((name) => keptIn(store, name));

/** Another user's store may be closed to this one. */
const isThere = (path: string): boolean => unlessRefused(() => exists(path)) ?? false;

export const keepsOriginals = (store: string): boolean => isThere(keptIn(store, ''));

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

export const mayNameOriginal = (path: string): boolean =>
  !isSidecarName(path) && !isKept(path) && unlessRefused(() => statOf(path))?.isFile() === true;

/** Those of the kept originals that some files need. */
export const checksumsFor = (files: readonly string[]): Set<string> =>
  new Set(files.flatMap((file) => (isSidecarName(file) ? [] : (unlessRefused(() => keptFor(file)) ?? []))));

/** The kept originals that none of some files needs. The files are asked for only if there are any. */
export function unneededAmong(kept: readonly string[], files: () => readonly string[]): string[] {
  const needed = checksumsFor(kept.length > 0 ? files() : []);
  return kept.filter((path) => !needed.has(basename(path)));
}

/** Whether a file that could have been edited is so damaged that it no longer says if it was. */
export function mayHideOriginal(path: string): boolean {
  const named = formatOfName(path);
  if (!named || !isOutputFormat(named)) return false;
  const isSound = unlessRefused(() =>
    withFile(path, (bytes) => {
      const header = readHeader(bytes, basename(path));
      return header && (noteIn(header).original !== undefined || !isCutShort(bytes, header.format));
    }),
  );
  return !isSound;
}

/** For a file that is copied or moved away from the stores above it. */
export function warnIfHidesOriginal(path: string, { warn }: Task): void {
  if (!mayHideOriginal(path) || !storesOver(path).some(keepsOriginals)) return;
  warn({
    path,
    cause: 'it is damaged, so if it was ever edited, its untouched original stays behind',
    remedy: 'Look for that with tintype trash --originals',
  });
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

const searched = new WeakMap<Task, string[]>();

/** The search is made once for a piece of work. */
export function storesInLibrary(task: Task): string[] {
  const all = searched.get(task) ?? storesBelow(task.library ?? task.settings.library ?? locate('.'), task);
  searched.set(task, all);
  return all;
}

export const keptAmong = (stores: readonly string[], checksum: string): string | undefined =>
  stores.map((store) => keptIn(store, checksum)).find(isThere);

/** Those above a file, and above what it is a link to. */
export const storesOver = (file: string): string[] =>
  [...new Set([file, unlessRefused(() => realPath(file)) ?? file].map((path) => dirname(path)))].flatMap(
    storesAbove,
  );

/** Looks in the stores above a photo, and then, in case another program has moved it, all through the library. */
export function findKept(photo: string, checksum: string, task: Task): string | undefined {
  return keptAmong(storesOver(photo), checksum) ?? keptAmong(storesInLibrary(task), checksum);
}

/** For whatever has worked out the checksum of a kept original in copying it. */
export function warnIfDamaged(kept: string, checksum: string, { warn }: Task): void {
  if (checksum === basename(kept)) return;
  warn({ path: kept, cause: 'this kept original is damaged', remedy: 'Restore it from an earlier backup' });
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
