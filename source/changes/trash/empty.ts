// The only code that destroys a photo.
import { rename, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { Failure } from '../../system/errors.js';
import { entryAt, exists, listNames, unlessMissing } from '../../system/files.js';
import { onDisk } from '../../system/names.js';
import { type Report, type Task, done, eachFile, skipped } from '../../system/task.js';
import { hasUnfinishedChange } from '../journal/folder.js';
import { lock } from '../journal/lock.js';
import type { Trashed } from './contents.js';
import { makePrivateFolder, removeIfSpent } from './slots.js';
import { storesBelow } from './store.js';

/** An album may hold a store of its own, with originals of photos that have since left it. They go up to the trash's. */
async function spareOriginals(slot: string, task: Task): Promise<void> {
  const spared = resolve(slot, '../../../originals');
  for (const folder of storesBelow(slot, task).map((store) => join(store, 'originals'))) {
    for (const name of unlessMissing(() => listNames(folder)) ?? []) {
      await makePrivateFolder(spared);
      if (!exists(join(spared, name))) await rename(onDisk(join(folder, name)), onDisk(join(spared, name)));
    }
  }
}

/**
 * Destroys just these, which the person has agreed to. It writes nothing, not even to the journal, so that it
 * works on a full disk. The originals kept for `revert` stay.
 */
export async function emptyTrash(doomed: readonly Trashed[], task: Task): Promise<Report> {
  const release = task.dryRun ? undefined : await lock(task);
  try {
    if (!task.dryRun && hasUnfinishedChange()) {
      throw new Failure({
        cause: 'a change was cut off, and may need what is in the trash',
        remedy: 'Try again',
      });
    }
    const files = await eachFile(task, 'Emptying', doomed, async ({ path, slot, time, isAlbum }) => {
      if (entryAt(slot.path)?.mtimeMs !== time) return skipped(path, 'another change has used it meanwhile');
      if (task.dryRun) return done(path, []);
      if (isAlbum) await spareOriginals(slot.path, task);
      await rm(onDisk(slot.path), { recursive: true });
      return done(path, []);
    });
    for (const trash of new Set(task.dryRun ? [] : doomed.map(({ slot }) => dirname(slot.path))))
      await removeIfSpent(trash);
    return { change: null, files: files.filter((_, index) => doomed[index]?.slot.kind !== 'thumbnail') };
  } finally {
    release?.();
  }
}
