// Looks at one folder, without opening any file in it.
import { type Stats, statSync } from 'node:fs';
import { sep } from 'node:path';
import { type Problem, errorCode, explain, isMissing } from '../../system/errors.js';
import { entryAt, isWithin, realPath, stampOf } from '../../system/files/files.js';
import { onDisk } from '../../system/files/names.js';

export interface FileEntry {
  name: string;
  /** Empty where what is read from the file must not be trusted next time. */
  stamp: string;
  bytes: number;
  /** The earlier of its creation and modification times. */
  time: number;
}

/** The same as the system gives it, which is enough to tell that a folder has not changed. */
export interface FileState extends Pick<Stats, 'size' | 'mtimeMs' | 'ctimeMs' | 'birthtimeMs' | 'ino'> {
  name: string;
  isSettled: boolean;
}

export interface Subfolder {
  name: string;
  /** For a link: the real paths of the folder that holds it, and of the one that it leads to. */
  link?: { from: string; to: string };
}

export interface Listing<File = FileEntry> {
  files: File[];
  folders: Subfolder[];
  warnings: Problem[];
  failures: Problem[];
}

/** Quicker than `join`, which matters once for every file. */
export const inFolder = (folder: string, name: string): string =>
  folder.endsWith(sep) ? folder + name : folder + sep + name;

/** A second write within one tick of the file system's clock would leave the stamp as it is. FAT's tick is two seconds. */
function isSettled({ ctimeMs, mtimeMs }: Stats, now: number): boolean {
  const coarse = mtimeMs % 1000 === 0 && ctimeMs % 10 === 0;
  return Math.abs(now - (coarse ? mtimeMs : ctimeMs)) > (coarse ? 2100 : 10);
}

/** File systems that keep no creation time report zero. */
export const fileTimeOf = ({ birthtimeMs, mtimeMs }: Pick<Stats, 'birthtimeMs' | 'mtimeMs'>): number =>
  Math.floor(birthtimeMs > 0 ? Math.min(birthtimeMs, mtimeMs) : mtimeMs);

function stateOf(name: string, stats: Stats, now: number): FileState {
  const { size, mtimeMs, ctimeMs, birthtimeMs, ino } = stats;
  return { name, size, mtimeMs, ctimeMs, birthtimeMs, ino, isSettled: isSettled(stats, now) };
}

export const entryOf = (file: FileState): FileEntry => ({
  name: file.name,
  stamp: file.isSettled ? stampOf(file) : '',
  bytes: file.size,
  time: fileTimeOf(file),
});

/** `trail` holds the real paths of the folders from which links were followed on the way here. */
export function listStates(
  folder: string,
  names: readonly string[],
  trail: readonly string[] = [],
): Listing<FileState> {
  const listing: Listing<FileState> = { files: [], folders: [], warnings: [], failures: [] };
  const now = Date.now();
  const addFolder = (name: string, path: string): void => {
    const link = entryAt(path)?.isSymbolicLink() ? { from: realPath(folder), to: realPath(path) } : undefined;
    if (link && [...trail, link.from].some((visited) => isWithin(visited, link.to))) {
      listing.warnings.push({ path, cause: 'skipped, because this link leads back to a folder above it' });
    } else {
      listing.folders.push({ name, link });
    }
  };
  for (const name of names) {
    const path = inFolder(folder, name);
    try {
      const stats = statSync(onDisk(path));
      if (stats.isFile()) listing.files.push(stateOf(name, stats, now));
      else if (stats.isDirectory()) addFolder(name, path);
      else listing.warnings.push({ path, cause: 'skipped, because it is a pipe, a socket or a device' });
    } catch (error) {
      if (!isMissing(error) && errorCode(error) !== 'ELOOP') listing.failures.push(explain(error, path));
      else if (entryAt(path))
        listing.warnings.push({ path, cause: 'skipped, because this link leads nowhere' });
    }
  }
  return listing;
}

export function listFolder(folder: string, names: readonly string[], trail?: readonly string[]): Listing {
  const listing = listStates(folder, names, trail);
  return { ...listing, files: listing.files.map(entryOf) };
}
