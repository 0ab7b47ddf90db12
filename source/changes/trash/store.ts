// The hidden `.tintype` folder, which holds the trash and the originals of edited photos.
import { accessSync, constants } from 'node:fs';
import { dirname, join } from 'node:path';
import { libraryFor } from '../../library/selection.js';
import { skipperFor } from '../../library/skip.js';
import { isExplained } from '../../system/errors.js';
import { ancestry, isFolder, isWithin, listSubfolders, realPath, statOf } from '../../system/files.js';
import { limits } from '../../system/limits.js';
import { onDisk } from '../../system/names.js';
import type { Task } from '../../system/task.js';

export const storeName = '.tintype';

function isWritable(folder: string): boolean {
  try {
    accessSync(onDisk(folder), constants.W_OK | constants.X_OK);
    return true;
  } catch {
    return false; // The caller tries another.
  }
}

/**
 * The store for what lies in `folder`: the library's, if that is on the same volume and can be written, and else
 * that of the highest folder below it that is. `named` is the library where none is set. A folder that is yet to
 * be made never holds one, since undo could then not remove it.
 */
export function storeFor(folder: string, named: string, task: Task): string {
  const library = libraryFor(folder, task, named);
  const [nearest = folder, ...above] = ancestry(folder).filter(isFolder);
  const device = statOf(nearest)?.dev;
  const within = [nearest, ...above].filter((root) => isWithin(root, library)).reverse();
  const suits = (root: string): boolean => {
    const store = join(root, storeName);
    return (
      dirname(root) !== root && statOf(root)?.dev === device && isWritable(isFolder(store) ? store : root)
    );
  };
  // A library that was named outright needn't hold the folder.
  return join([...(task.library ? [library] : []), ...within].find(suits) ?? nearest, storeName);
}

/** The stores in a folder and in those above it, nearest first. */
export const storesAbove = (folder: string): string[] =>
  [...new Set([...ancestry(folder), ...ancestry(realPath(folder))])]
    .map((root) => join(root, storeName))
    .filter(isFolder);

/** Without a library setting, each change keeps its trash in the folder that it named, so there may be many. */
export function storesBelow(root: string, task: Task): string[] {
  const skipped = skipperFor(task.settings);
  const seen = new Set<string>();
  const stores: string[] = [];
  const search = (folder: string, depth: number): void => {
    try {
      const real = realPath(folder);
      if (seen.has(real) || depth > limits.folderDepth || (depth > 0 && isWithin(realPath(root), real)))
        return;
      seen.add(real);
      for (const name of listSubfolders(folder)) {
        if (name === storeName) stores.push(join(folder, name));
        else if (!skipped(name) || name === task.settings.thumbnailsFolder)
          search(join(folder, name), depth + 1);
      }
    } catch (error) {
      // What can't be entered holds no trash of this user's.
      if (!isExplained(error)) throw error;
    }
  };
  search(root, 0);
  return stores;
}
