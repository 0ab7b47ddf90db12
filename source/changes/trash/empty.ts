// Destroys what is in the trash. It writes nothing, not even to the journal, so that it works on a full disk.
import { chmod, rename } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { entryAt, exists } from '../../system/files/files.js';
import { refuseIfHoldsMount } from '../../system/files/mounts.js';
import { onDisk } from '../../system/files/names.js';
import { removeTree } from '../../system/files/remove-tree.js';
import { sharingOf } from '../../system/permissions/access.js';
import { type Report, type Task, done, eachFile, skipped } from '../../system/task.js';
import { withLockOnFullDisk } from '../journal/recover.js';
import { isWhole, keptIn, originalsIn } from '../originals/kept.js';
import type { Trashed } from './contents.js';
import { removeIfEmpty } from './slots.js';
import { makeStoreFolder, storeFor, storesWithin } from './store.js';
import { isVersion } from './summary.js';

/** An album may hold a store of its own, with originals of photos that have since left it. They go to one that stays. */
async function spareOriginals({ path, slot, files }: Trashed, task: Task): Promise<void> {
  const store = slot ? resolve(slot, '../../..') : storeFor(dirname(path), dirname(path), task);
  for (const inner of files.flatMap(({ at }) => storesWithin(at))) {
    // Those of a private album stay private.
    const isPrivateAlbum = sharingOf(inner) !== sharingOf(dirname(store));
    for (const kept of originalsIn(inner)) {
      const spared = keptIn(store, basename(kept));
      await makeStoreFolder(dirname(spared));
      if (exists(spared) && (await isWhole(spared))) continue;
      if (isPrivateAlbum) await chmod(onDisk(kept), 0o600);
      await rename(onDisk(kept), onDisk(spared));
    }
  }
}

/** Destroys just these, which the person has agreed to. The originals kept for `revert` stay. */
export const emptyTrash = (agreed: readonly Trashed[], task: Task): Promise<Report> =>
  withLockOnFullDisk(task, async () => {
    const results = await eachFile(task, 'Emptying', agreed, async (item) => {
      const { path, slot, files, time, isAlbum } = item;
      if (slot && entryAt(slot)?.mtimeMs !== time)
        return skipped(path, 'another change has used it meanwhile');
      for (const { at } of isAlbum ? files : []) refuseIfHoldsMount(at);
      if (task.dryRun) return done(path, [], isVersion(item) ? 'an earlier version' : null);
      if (isAlbum) await spareOriginals(item, task);
      for (const target of slot ? [slot] : files.map(({ at }) => at)) await removeTree(target);
      return done(path, []);
    });
    for (const trash of new Set(task.dryRun ? [] : agreed.flatMap(({ slot }) => (slot ? dirname(slot) : []))))
      await removeIfEmpty(trash);
    return { change: null, files: results.filter((_, index) => agreed[index]?.kind !== 'thumbnail') };
  });
