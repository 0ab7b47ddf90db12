import { readlinkSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { Selection } from '../../library/selection.js';
import { Failure, UsageError, isExplained } from '../../system/errors.js';
import {
  ancestry,
  entryAt,
  exists,
  isFolder,
  isLink,
  listSubfolders,
  realPath,
} from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { onDisk } from '../../system/files/names.js';
import { type Report, type Task, done, skipped } from '../../system/task.js';
import { applyPlan } from '../mechanism/apply.js';
import { copyChecked, copyFileChecked, insideItself, outwardTarget } from '../mechanism/checked-copy.js';
import { FreeNames } from '../mechanism/free-names.js';
import { type Item, itemsOf, refuseIfOwn, subjectOfAll, thumbnailFollower } from '../mechanism/items.js';
import { planEach } from '../mechanism/plan-helpers.js';
import type { FileAction, Job } from '../mechanism/plan.js';
import { carryOriginals, leaveOriginals } from '../originals/carry.js';
import { isTrashName, storeName } from '../trash/store.js';

/** The folder needn't exist yet, but nothing else may be in its way. */
export function refuseIfNoFolder(folder: string): void {
  refuseIfOwn(folder);
  const nearest = ancestry(folder).find(exists) ?? folder;
  if (!isFolder(nearest))
    throw new UsageError({ path: nearest, cause: 'it is a file, not a folder', remedy: 'Name an album' });
}

interface Destination {
  names: FreeNames;
  identities: Identities;
}

function jobFor(
  item: Item,
  folder: string,
  { names, identities }: Destination,
  task: Task,
  actionsFor: (from: string, to: string) => FileAction,
): Job {
  refuseIfOwn(item.path);
  if (item.isAlbum && identities.isWithin(folder, item.path)) throw insideItself();
  const targets = item.isAlbum
    ? [names.forAlbum(folder, basename(item.path))]
    : names.forFiles(folder, item.files);
  const renamed = basename(targets[0] ?? '') !== basename(item.path);
  const actions = item.files.map((from, index) => actionsFor(from, targets[index] ?? from));
  return {
    files: [done(item.path, targets, renamed ? 'renamed, because its name was taken' : null)],
    actions,
    async prepare() {
      await carryOriginals(item, folder, task);
      if (actions[0]?.kind === 'move') await leaveOriginals(item, folder, task);
    },
  };
}

/** A link by a relative path would lead nowhere from another folder. */
export function refuseIfRelativeLink(path: string): void {
  if (!isLink(path) || isAbsolute(readlinkSync(onDisk(path)))) return;
  throw new Failure({
    path,
    cause: 'it is a link that would break if it were moved',
    remedy: 'Copy it instead',
  });
}

function warnOfRelativeLinks(album: string, task: Task, folder = album): void {
  try {
    for (const path of listSubfolders(folder).map((name) => join(folder, name))) {
      const entry = entryAt(path);
      if (entry?.isDirectory() && basename(path) !== storeName) warnOfRelativeLinks(album, task, path);
      else if (entry?.isSymbolicLink() && outwardTarget(path, album))
        task.warn({ path, cause: 'this link is relative, and may lead nowhere once its album has moved' });
    }
  } catch (error) {
    if (!isExplained(error)) throw error; // A folder that can't be entered moves all the same.
  }
}

export function moveInto(selection: Selection, folder: string, task: Task): Promise<Report> {
  refuseIfNoFolder(folder);
  const title = `Move ${subjectOfAll(selection)} into ${basename(folder)}`;
  return applyPlan({ title, activity: 'Moving', named: selection.base }, task, () => {
    const destination = { names: new FreeNames(), identities: new Identities() };
    const follow = thumbnailFollower(task);
    return planEach(itemsOf(selection, task), (item) => {
      if (destination.identities.areSame(dirname(item.path), folder))
        return skipped(item.path, 'it is there already');
      item.files.forEach(refuseIfRelativeLink);
      if (entryAt(item.path)?.isDirectory()) warnOfRelativeLinks(item.path, task);
      const job = jobFor(item, folder, destination, task, (path, to) => ({ kind: 'move', path, to }));
      return { ...job, actions: [...job.actions, ...follow(item, job.files[0]?.outputs[0])] };
    });
  });
}

export function copyInto(selection: Selection, folder: string, task: Task): Promise<Report> {
  refuseIfNoFolder(folder);
  const title = `Copy ${subjectOfAll(selection)} into ${basename(folder)}`;
  return applyPlan({ title, activity: 'Copying', named: folder }, task, () => {
    const destination = { names: new FreeNames(), identities: new Identities() };
    return planEach(itemsOf(selection, task), (item) =>
      jobFor(item, folder, destination, task, (from, path) => ({
        kind: 'create',
        path,
        madeFrom: from,
        content: (temporary) =>
          item.isAlbum
            ? copyChecked(realPath(from), temporary, task, { album: realPath(from), leavesOut: isTrashName })
            : copyFileChecked(from, temporary, task),
      })),
    );
  });
}
