// The hidden `.tintype` folder, which holds the trash and the originals of edited photos.
import { accessSync, constants } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { skipperFor } from '../../library/scan/skip.js';
import { libraryHolding } from '../../library/selection.js';
import { Failure } from '../../system/errors.js';
import {
  ancestry,
  entryAt,
  exists,
  isFolder,
  isWithin,
  listNames,
  listSubfolders,
  nearestFolder,
  realPath,
  statOf,
  unlessRefused,
} from '../../system/files/files.js';
import { onMountOf } from '../../system/files/mounts.js';
import { onDisk } from '../../system/files/names.js';
import { limits } from '../../system/limits.js';
import { entriesOfMode } from '../../system/permissions/access-list.js';
import {
  accessForWritersOf,
  accessOf,
  makeFolder,
  setAccess,
  sharingOf,
} from '../../system/permissions/access.js';
import type { Task } from '../../system/task.js';
import { isSetAside } from './set-aside.js';

export const storeName = '.tintype';

export const isInStore = (path: string): boolean => path.split(sep).includes(storeName);

export const isTrashName = (name: string): boolean => name === storeName || isSetAside(name);

function isWritable(folder: string): boolean {
  try {
    accessSync(onDisk(folder), constants.W_OK | constants.X_OK);
    return true;
  } catch {
    return false; // The caller tries another.
  }
}

/**
 * The store for what lies in `folder`: the library's, if that is on the same volume, can be written and is shared by
 * the same people, and else that of the highest folder below it that is. So a private album in a shared library keeps
 * its own. `named` is the library where none is set. A folder that is yet to be made never holds one, since undo could
 * then not remove it.
 */
export function storeFor(folder: string, named: string, task: Task): string {
  const nearest = nearestFolder(folder);
  const library = libraryHolding(nearest, task) ?? task.library ?? named;
  const [isOnMount, sharing] = [onMountOf(nearest), sharingOf(nearest)];
  const above = ancestry(nearest).filter((root) => isWithin(root, library));
  const end = above.findIndex((root) => sharingOf(root) !== sharing);
  const roots = (end < 0 ? above : above.slice(0, end)).reverse();
  // A library that was named outright needn't hold the folder.
  if (task.library && above.length === 0 && isFolder(library) && !sharing && !sharingOf(library))
    roots.push(library);
  const suits = (root: string): boolean => {
    const store = join(root, storeName);
    return dirname(root) !== root && isOnMount(root) && isWritable(isFolder(store) ? store : root);
  };
  return join(roots.find(suits) ?? nearest, storeName);
}

/** The same work, but without a `--library` that doesn't hold the folder, so that the folder's own store is used. */
export const taskForFolder = (folder: string, task: Task): Task =>
  task.library && !libraryHolding(nearestFolder(folder), task) ? { ...task, library: undefined } : task;

/**
 * The store for originals is always above its photos, so that they are found together, whatever `--library` names, and
 * even once a link that leads to their album is gone.
 */
export function originalsStoreFor(folder: string, named: string, task: Task): string {
  const storeAbove = (path: string): string => storeFor(path, named, taskForFolder(path, task));
  const nearest = nearestFolder(folder);
  const [store, real] = [storeAbove(nearest), realPath(nearest)];
  return isWithin(real, realPath(dirname(store))) ? store : storeAbove(real);
}

const storeAround = (path: string): string =>
  ancestry(path).find((above) => basename(above) === storeName) ?? path;

/** Makes a folder in a store. All are open to just those who may change the folder that holds the store. */
export async function makeStoreFolder(path: string): Promise<void> {
  const store = storeAround(path);
  const missing = ancestry(path).filter((folder) => isWithin(folder, store) && !exists(folder));
  if (missing.length === 0) return;
  await makeFolder(dirname(store));
  await mkdir(onDisk(path), { recursive: true, mode: 0o700 });
  const access = accessForWritersOf(dirname(store));
  for (const folder of missing) setAccess(folder, access);
}

/** For a store whose folder has since been shared, or no longer is. What it held so far stays its owner's alone. */
export function keepStoreInStep(store: string): void {
  if (!isFolder(store) || sharingOf(store) === sharingOf(dirname(store))) return;
  if (statOf(store)?.uid !== process.geteuid?.()) {
    if (isWritable(store)) return;
    throw new Failure({
      path: store,
      cause: 'this trash is private to another user, from before its folder was shared',
      remedy: 'Have them make any change here with tintype, which opens it to you',
    });
  }
  const [trash, originals] = ['trash', 'originals'].map((name) => join(store, name)) as [string, string];
  const contents = [trash, originals]
    .filter(isFolder)
    .flatMap((folder) => listNames(folder).map((name) => join(folder, name)));
  for (const path of contents) {
    setAccess(path, { ...accessOf(path), entries: entriesOfMode((statOf(path)?.mode ?? 0) & 0o700) });
  }
  for (const folder of [trash, originals, store].filter(isFolder))
    setAccess(folder, accessForWritersOf(dirname(store)));
}

/** The stores in a folder and in those above it, nearest first. */
export const storesAbove = (folder: string): string[] =>
  storesIn([...new Set([...ancestry(folder), ...ancestry(realPath(folder))])]);

/** Each folder that may hold a trash: the root and its albums, each once. */
export function foldersBelow(root: string, task: Task): string[] {
  const skipped = skipperFor(task.settings);
  const seen = new Set<string>();
  const folders: string[] = [];
  const search = (folder: string, depth: number): void =>
    // What can't be entered holds no trash of this user's.
    unlessRefused(() => {
      const real = realPath(folder);
      if (seen.has(real) || depth > limits.folderDepth || (depth > 0 && isWithin(realPath(root), real)))
        return;
      seen.add(real);
      const names = listSubfolders(folder);
      folders.push(folder);
      for (const name of names) {
        if (!skipped(name) || name === task.settings.thumbnailsFolder) search(join(folder, name), depth + 1);
      }
    });
  search(root, 0);
  return folders;
}

export const storesIn = (folders: readonly string[]): string[] =>
  folders.map((folder) => join(folder, storeName)).filter((store) => unlessRefused(() => isFolder(store)));

/** Without a library setting, each change keeps its trash in the folder that it named, so there may be many. */
export const storesBelow = (root: string, task: Task): string[] => storesIn(foldersBelow(root, task));

/** Every store that goes where a folder goes: those in hidden folders and in its own trash too, and none behind a link. */
export function storesWithin(folder: string): string[] {
  const names = unlessRefused(() => (entryAt(folder)?.isDirectory() ? listSubfolders(folder) : undefined));
  const below = (names ?? []).flatMap((name) => storesWithin(join(folder, name)));
  return names && basename(folder) === storeName ? [folder, ...below] : below;
}
