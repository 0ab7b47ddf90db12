// Every file in a folder, photo or not, for work that must account for them all.
import { setImmediate } from 'node:timers/promises';
import type { Problem } from '../../system/errors.js';
import { listNames } from '../../system/files/files.js';
import { compareNames } from '../../system/files/names.js';
import type { Task } from '../../system/task.js';
import { inFolder, listFolder } from './listing.js';
import { isLitter } from './skip.js';
import { walk } from './walk.js';

export interface Inventory {
  files: string[];
  /** Links that lead nowhere, pipes, and the like. */
  oddities: Problem[];
  /** What could not be read. */
  failures: Problem[];
}

/** Hidden files are among them, and litter is not. Nor is anything at or below a path that `leavesOut`. */
export async function inventoryOf(
  root: string,
  { settings, signal }: Task,
  leavesOut: (path: string) => boolean = () => false,
): Promise<Inventory> {
  const inventory: Inventory = { files: [], oddities: [], failures: [] };
  const warn = (problem: Problem): void => void inventory.oddities.push(problem);
  const fail = (problem: Problem): void => void inventory.failures.push(problem);
  await walk(
    root,
    { settings, warn, fail },
    {
      async list({ folder, trail }) {
        await setImmediate();
        signal.throwIfAborted();
        const names = listNames(folder).filter(
          (name) => !isLitter(inFolder(folder, name)) && !leavesOut(inFolder(folder, name)),
        );
        return listFolder(folder, names, trail);
      },
      visit(folder, { files }) {
        for (const { name } of files) inventory.files.push(inFolder(folder, name));
      },
    },
  );
  inventory.files.sort(compareNames);
  return inventory;
}
