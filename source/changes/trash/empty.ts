// The only code that destroys a photo.
import { rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Failure } from '../../system/errors.js';
import { entryAt } from '../../system/files.js';
import { onDisk } from '../../system/names.js';
import { type Report, type Task, done, eachFile, skipped } from '../../system/task.js';
import { hasUnfinishedChange } from '../journal/folder.js';
import { lock } from '../journal/lock.js';
import type { Trashed } from './contents.js';
import { removeIfSpent } from './slots.js';

/**
 * Destroys just these, which the person has agreed to. It writes nothing, not even to the journal, so that it
 * works on a full disk. The originals kept for `revert` are not in the trash, and stay.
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
    const files = await eachFile(task, 'Emptying', doomed, async ({ path, slot, time }) => {
      if (entryAt(slot.path)?.mtimeMs !== time) return skipped(path, 'another change has used it meanwhile');
      if (!task.dryRun) await rm(onDisk(slot.path), { recursive: true });
      return done(path, []);
    });
    for (const trash of new Set(task.dryRun ? [] : doomed.map(({ slot }) => dirname(slot.path))))
      await removeIfSpent(trash);
    return { change: null, files: files.filter((_, index) => doomed[index]?.slot.kind !== 'thumbnail') };
  } finally {
    release?.();
  }
}
