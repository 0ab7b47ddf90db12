import { closeSync, openSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Selection } from '../../library/selection.js';
import { nearestFolder, unlessRefused } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { refuseIfHoldsMount } from '../../system/files/mounts.js';
import { onDisk } from '../../system/files/names.js';
import { type FileResult, type Report, type Task, done, failed } from '../../system/task.js';
import { journalFolder } from '../journal/folder.js';
import { changeIds, unrecordedPath } from '../journal/format.js';
import { withLockOnFullDisk } from '../journal/recover.js';
import { applyPlan } from '../mechanism/apply.js';
import { itemsOf, refuseIfOwn, subjectOfAll, thumbnailFollower } from '../mechanism/items.js';
import { planEach } from '../mechanism/plan-helpers.js';
import { type FileAction, type Plan, isJob } from '../mechanism/plan.js';
import { perform } from '../steps/perform.js';
import { type Step, inverse } from '../steps/steps.js';
import { setAsideNamer } from '../trash/set-aside.js';

function journalHasRoomFor({ photos, albums, others = [] }: Selection): boolean {
  const disk = unlessRefused(() => statfsSync(onDisk(nearestFolder(journalFolder()))));
  if (!disk?.blocks) return true;
  // Root may use the blocks that a drive holds back.
  const free = (process.geteuid?.() === 0 ? disk.bfree : disk.bavail) * disk.bsize;
  return free > 64_000 + 4000 * (photos.length + albums.length + others.length);
}

/** For when not even the journal has room. Each photo is set aside whole or not at all, and the trash lists it. */
async function deleteUnrecorded(plan: Plan, task: Task): Promise<Report> {
  const files: FileResult[] = [];
  for (const job of plan) {
    if (!isJob(job)) {
      files.push(job);
      continue;
    }
    const aside = setAsideNamer();
    const taken: Step[] = [];
    try {
      for (const { path } of job.actions) {
        const step: Step = { kind: 'move', from: path, to: aside(path) };
        await perform(step);
        taken.unshift(step);
      }
      files.push(...job.files);
    } catch (error) {
      for (const step of taken) await perform(inverse(step));
      files.push(...job.files.map(({ path }) => failed(path, error)));
    }
  }
  if (files.some(({ status }) => status === 'done')) {
    // So that undo doesn't take back an earlier change in its place. If there is no journal yet, there is none.
    unlessRefused(() => closeSync(openSync(unrecordedPath((changeIds()[0] ?? 0) + 1), 'w', 0o600)));
    task.warn({
      cause: 'the journal has no room, so undo cannot take this back',
      remedy: 'tintype trash --restore can, and tintype trash --empty frees the space',
    });
  }
  return { change: null, files };
}

/** Moves albums and photos to the trash, with their companions and thumbnails. */
export function deleteSelection(selection: Selection, task: Task): Promise<Report> {
  // An album can't keep its own trash.
  const identities = new Identities();
  const isGoing = (folder: string | undefined): boolean =>
    selection.albums.some((album) => folder && identities.isWithin(folder, album));
  const named = isGoing(selection.base) ? dirname(selection.base) : selection.base;
  const working = isGoing(task.library) ? { ...task, library: undefined } : task;

  const makePlan = (): Plan => {
    const follow = thumbnailFollower(task);
    return planEach(itemsOf(selection, task), (item) => {
      refuseIfOwn(item.path);
      if (item.isAlbum) refuseIfHoldsMount(item.path);
      const actions = item.files.map((path): FileAction => ({ kind: 'trash', path }));
      const companions = item.files.length > 1 ? item.files.slice(1) : undefined;
      return { files: [{ ...done(item.path, []), companions }], actions: [...actions, ...follow(item)] };
    });
  };
  if (!task.dryRun && !journalHasRoomFor(selection))
    return withLockOnFullDisk(task, () => deleteUnrecorded(makePlan(), task));
  return applyPlan(
    { title: `Delete ${subjectOfAll(selection)}`, activity: 'Deleting', named },
    working,
    makePlan,
  );
}
