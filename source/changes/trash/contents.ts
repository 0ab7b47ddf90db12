// What the trash holds, read from the disk alone.
import { join } from 'node:path';
import { formatNames, formatOfName } from '../../metadata/formats.js';
import { explain } from '../../system/errors.js';
import { entryAt, isFolder, isWithin, listNames, realPath, unlessMissing } from '../../system/files.js';
import { compareNames } from '../../system/names.js';
import type { Task } from '../../system/task.js';
import { bytesOfAll } from '../transfer.js';
import { type Slot, slotsIn } from './slots.js';
import { storesAbove, storesBelow } from './store.js';

/** An album, or a photo with its companions. */
export interface Trashed {
  /** Where it was. */
  path: string;
  /** Its files' names, its own first. */
  names: string[];
  isAlbum: boolean;
  slot: Slot;
  bytes: number;
  /** When it came into the trash. */
  time: number;
}

/** A photo's ordinary picture comes before its RAW file, and both before their sidecars. */
function rankOf(name: string): number {
  const format = formatOfName(name);
  return format ? formatNames.indexOf(format) : formatNames.length;
}

function trashedIn(slot: Slot): Trashed[] {
  const names = (unlessMissing(() => listNames(slot.path)) ?? []).sort(
    (a, b) => rankOf(a) - rankOf(b) || compareNames(a, b),
  );
  const [name] = names;
  if (name === undefined) return [];
  const isAlbum = entryAt(join(slot.path, name))?.isDirectory() ?? false;
  const time = entryAt(slot.path)?.mtimeMs ?? 0;
  return [{ path: join(slot.folder, name), names, isAlbum, slot, bytes: bytesOfAll(slot.path), time }];
}

/** A store's folders, one for each change. */
export const trashesOf = (store: string): string[] =>
  (unlessMissing(() => listNames(join(store, 'trash'))) ?? [])
    .map((name) => join(store, 'trash', name))
    .filter(isFolder);

/** Newest first. */
export function trashedInStores(stores: readonly string[], task: Task): Trashed[] {
  const once = new Map(stores.map((store) => [realPath(store), store]));
  const read = <T>(path: string, reader: (path: string) => T[]): T[] => {
    try {
      return reader(path);
    } catch (error) {
      task.warn(explain(error, path));
      return [];
    }
  };
  return [...once.values()]
    .flatMap((store) => read(store, trashesOf))
    .flatMap((trash) => read(trash, () => slotsIn(trash).flatMap(trashedIn)))
    .sort((a, b) => b.time - a.time || compareNames(a.path, b.path));
}

/** All in a library's own stores, and from those above it whatever came from the library. */
export function trashOf(library: string, task: Task): Trashed[] {
  const own = storesBelow(library, task);
  return trashedInStores([...storesAbove(library), ...own], task).filter(
    ({ path, slot }) => isWithin(path, library) || own.some((store) => isWithin(slot.path, store)),
  );
}
