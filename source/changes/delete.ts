import { dirname } from 'node:path';
import type { Selection } from '../library/selection.js';
import { isWithin } from '../system/files.js';
import { type Report, type Task, done } from '../system/task.js';
import { applyPlan } from './change.js';
import { itemsOf, refuseIfOwn, subjectOfAll, thumbnailFollower } from './items.js';
import type { Action } from './plan.js';
import { planEach } from './planning.js';

/** Moves albums and photos to the trash, with their companions and thumbnails. */
export function deleteSelection(selection: Selection, task: Task): Promise<Report> {
  // An album can't keep its own trash.
  const isGoing = (folder: string | undefined): boolean =>
    selection.albums.some((album) => folder && isWithin(folder, album));
  const named = isGoing(selection.base) ? dirname(selection.base) : selection.base;
  const working = isGoing(task.library) ? { ...task, library: undefined } : task;
  return applyPlan({ title: `Delete ${subjectOfAll(selection)}`, stage: 'Deleting', named }, working, () => {
    const follow = thumbnailFollower(task);
    return planEach(itemsOf(selection, task), (item) => {
      refuseIfOwn(item.path);
      const actions = item.files.map((path): Action => ({ kind: 'trash', path }));
      return { files: [done(item.path, [])], actions: [...actions, ...follow(item)] };
    });
  });
}
