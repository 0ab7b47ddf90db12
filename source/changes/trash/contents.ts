// What the trash holds, read from the disk alone.
import { dirname, join } from 'node:path';
import { formatNames, formatOfName } from '../../metadata/formats.js';
import { uniqueBy } from '../../system/collections.js';
import { errorCode, explain } from '../../system/errors.js';
import { entryAt, isFolder, isWithin, listNames, unlessMissing } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { compareNames } from '../../system/files/names.js';
import type { Task } from '../../system/task.js';
import { bytesOfAll } from '../mechanism/checked-copy.js';
import { setAsideIn } from './set-aside.js';
import { type Slot, type SlotKind, slotsIn } from './slots.js';
import { foldersBelow, storesAbove, storesIn } from './store.js';

/** An album, or a photo with its companions. */
export interface Trashed {
  /** Where it was. */
  path: string;
  /** Its files, its own first: the name that each had, and where it is now. */
  files: { name: string; at: string }[];
  isAlbum: boolean;
  kind: SlotKind;
  /** The folder that holds just its files. What was set aside on a full disk has none. */
  slot?: string;
  bytes: number;
  /** When it came into the trash. */
  time: number;
}

/** A photo's ordinary picture comes before its RAW file, and both before their sidecars. */
function rankOf(name: string): number {
  const format = formatOfName(name);
  return format ? formatNames.indexOf(format) : formatNames.length;
}

function trashedFrom(folder: string, found: Pick<Trashed, 'files' | 'kind' | 'slot' | 'time'>): Trashed[] {
  const files = found.files.toSorted(
    (a, b) => rankOf(a.name) - rankOf(b.name) || compareNames(a.name, b.name),
  );
  const [first] = files;
  if (!first) return [];
  const isAlbum = entryAt(first.at)?.isDirectory() ?? false;
  const bytes = files.reduce((sum, { at }) => sum + bytesOfAll(at), 0);
  return [{ ...found, path: join(folder, first.name), files, isAlbum, bytes }];
}

const trashedIn = ({ path, folder, kind }: Slot): Trashed[] =>
  trashedFrom(folder, {
    files: (unlessMissing(() => listNames(path)) ?? []).map((name) => ({ name, at: join(path, name) })),
    kind,
    slot: path,
    time: entryAt(path)?.mtimeMs ?? 0,
  });

/** A store's folders, one for each change. */
export const trashesOf = (store: string): string[] =>
  (unlessMissing(() => listNames(join(store, 'trash'))) ?? [])
    .map((name) => join(store, 'trash', name))
    .filter(isFolder);

/** What is in some stores, and what has been set aside in some folders. Newest first. */
export function trashedAmong(
  stores: readonly string[],
  folders: readonly string[],
  { warn }: Pick<Task, 'warn'>,
): Trashed[] {
  const identities = new Identities();
  const once = (paths: readonly string[]): string[] => uniqueBy(paths, identities.file);
  const read = <T>(path: string, reader: () => T[]): T[] => {
    try {
      return reader();
    } catch (error) {
      const cause = 'some of this trash is private to another user, and is left out';
      warn(errorCode(error) === 'EACCES' ? { path, cause } : explain(error, path));
      return [];
    }
  };
  const inStore = (store: string): Trashed[] =>
    read(store, () => trashesOf(store)).flatMap((trash) =>
      read(store, () => slotsIn(trash).flatMap(trashedIn)),
    );
  const aside = folders.flatMap((folder) =>
    read(folder, () => setAsideIn(folder).flatMap((one) => trashedFrom(folder, { ...one, kind: 'deleted' }))),
  );
  return [
    ...once(stores).flatMap(inStore),
    ...uniqueBy(aside, ({ files }) => identities.entry(files[0]?.at ?? '')),
  ].sort((a, b) => b.time - a.time || compareNames(a.path, b.path));
}

/** All in a library's own stores, and from those above it whatever came from the library. */
export function trashOf(library: string, task: Task): Trashed[] {
  const folders = foldersBelow(library, task);
  const own = storesIn(folders);
  const identities = new Identities();
  return trashedAmong([...storesAbove(library), ...own], folders, task).filter(
    ({ path, slot = path }) =>
      own.some((store) => isWithin(slot, store)) ||
      isWithin(path, library) ||
      identities.isWithin(dirname(path), library),
  );
}
