// The kept originals that no photo leads to any more.
import { statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { inventoryOf } from '../../library/scan/inventory.js';
import { unreachableIn } from '../../library/scan/unreachable.js';
import { libraryHolding, select } from '../../library/selection.js';
import { readFile } from '../../metadata/read.js';
import { uniqueBy } from '../../system/collections.js';
import type { Problem } from '../../system/errors.js';
import { filesAt, isFolder, isWithin, statOf, unlessRefused } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { onDisk } from '../../system/files/names.js';
import { type Report, type Task, done, eachFile, skipped } from '../../system/task.js';
import { changeIds } from '../journal/format.js';
import { Journal } from '../journal/journal.js';
import { withLockOnFullDisk } from '../journal/recover.js';
import { trashOf, trashedAmong } from '../trash/contents.js';
import { storesAbove, storesBelow } from '../trash/store.js';
import {
  checksumsFor,
  isWhole,
  keptAmong,
  keptFor,
  mayHideOriginal,
  mayNameOriginal,
  originalsIn,
  storesOver,
} from './kept.js';

export interface UnusedOriginal {
  /** In its store. Its old name is not known. */
  path: string;
  bytes: number;
  /** When it was kept. */
  time: number;
  taken: string | null;
}

/** A photo in the trash may yet be restored, so it counts. */
async function filesThatMayBeEdited(
  root: string,
  task: Task,
): Promise<{ files: string[]; unread: string[] }> {
  const unread: string[][] = [];
  const note = ({ path = root }: Problem): void => void unread.push([path]);
  const trashed = trashOf(root, { ...task, warn: note }).flatMap((item) => item.files.map(({ at }) => at));
  const readableIn = async (folder: string): Promise<string[]> => {
    const { files, oddities, failures } = await inventoryOf(folder, task);
    // A link that leads nowhere may be an album that is offline.
    [...failures, ...oddities.filter(({ path = '' }) => !unlessRefused(() => statOf(path)))].forEach(note);
    return files;
  };
  const live = await readableIn(root);
  const files = [live, trashed.flatMap(filesAt)];
  // Unlike `filesAt`, these follow links, and tell what could not be read.
  for (const folder of trashed.filter(isFolder)) {
    files.push(await readableIn(folder));
    const inner = trashedAmong(storesBelow(folder, task), [], { warn: note });
    files.push(inner.flatMap((item) => item.files.map(({ at }) => at)));
  }
  const quiet = (): void => undefined;
  const selection = await select([root], { ...task, warn: quiet, fail: quiet });
  unread.push(unreachableIn({ ...selection, unread: [] }, task), live.filter(mayHideOriginal));
  return { files: [...new Set(files.flat())].filter(mayNameOriginal), unread: unread.flat() };
}

/** All that lies where this user's changes have ever put something, in any library or trash. */
function filesOnRecord(): string[] {
  const paths = changeIds()
    .flatMap((id) => unlessRefused(() => Journal.read(id).units) ?? [])
    .flatMap(({ steps }) =>
      steps.flatMap((step) =>
        step.kind === 'move' ? [step.from, step.to] : step.kind === 'swap' ? step.path : [],
      ),
    );
  return [...new Set([...new Set(paths)].flatMap(filesAt))];
}

/** The checksums that photos outside the library need, and for which they have no copy but one of these. */
async function neededElsewhere(kept: readonly string[], read: ReadonlySet<string>): Promise<string[]> {
  const identities = new Identities();
  const ours = new Set(kept.map((path) => identities.file(resolve(path, '../..'))));
  const checksums = new Set(kept.map((path) => basename(path)));
  const needed: string[] = [];
  for (const path of filesOnRecord().filter((file) => !read.has(file) && mayNameOriginal(file))) {
    for (const checksum of [...checksumsFor([path])].filter((one) => checksums.has(one))) {
      const others = storesOver(path).filter((store) => !ours.has(identities.file(store)));
      const copy = keptAmong(others, checksum);
      if (!copy || !(await isWhole(copy))) needed.push(checksum);
    }
  }
  return needed;
}

/**
 * Those in the stores of a folder. A photo may have been moved far from its original, so the whole library
 * is read. `unread` is what might hold a photo and could not be.
 */
export async function unusedOriginals(
  folder: string,
  task: Task,
): Promise<{ originals: UnusedOriginal[]; unread: string[] }> {
  const library = libraryHolding(folder, task) ?? folder;
  const above = storesAbove(folder).filter((store) => isWithin(store, library));
  const kept = uniqueBy([...above, ...storesBelow(folder, task)], new Identities().file).flatMap(
    (store) => unlessRefused(() => originalsIn(store)) ?? [],
  );
  if (kept.length === 0) return { originals: [], unread: [] };
  const { files, unread } = await filesThatMayBeEdited(library, task);
  const needed = new Set(await neededElsewhere(kept, new Set(files)));
  for (const [index, path] of files.entries()) {
    task.progress('Reading', index, files.length);
    if (index % 200 === 0) await setImmediate(undefined, { signal: task.signal });
    const checksums = unlessRefused(() => keptFor(path));
    if (!checksums) unread.push(path);
    for (const checksum of checksums ?? []) needed.add(checksum);
  }
  const originals = kept
    .filter((path) => !needed.has(basename(path)))
    .map((path) => {
      const { size, ctimeMs } = statSync(onDisk(path));
      return {
        path,
        bytes: size,
        time: ctimeMs,
        taken: unlessRefused(() => readFile(path, ''))?.captured?.taken ?? null,
      };
    });
  return { originals: originals.sort((a, b) => b.time - a.time), unread: [...new Set(unread)] };
}

/** Destroys those that the person has agreed to, if they still have no photo. */
export const destroyOriginals = (
  agreed: readonly UnusedOriginal[],
  folder: string,
  task: Task,
): Promise<Report> =>
  withLockOnFullDisk(task, async () => {
    const { originals, unread } = await unusedOriginals(folder, task);
    const unused = new Set(unread.length > 0 ? [] : originals.map(({ path }) => path));
    const files = await eachFile(task, 'Destroying', agreed, async ({ path }) => {
      if (!unused.has(path)) return skipped(path, 'a photo may need it after all');
      if (!task.dryRun) await rm(onDisk(path));
      return done(path, []);
    });
    return { change: null, files };
  });
