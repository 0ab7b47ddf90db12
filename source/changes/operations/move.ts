import { readlinkSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative } from 'node:path';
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
import { makeWritable } from '../../system/files/remove-tree.js';
import { accessOf, setAccess } from '../../system/permissions/access.js';
import { type Report, type Task, done, skipped } from '../../system/task.js';
import { applyPlan } from '../mechanism/apply.js';
import { copyChecked, copyFileChecked, insideItself, outwardTarget } from '../mechanism/checked-copy.js';
import { FreeNames } from '../mechanism/free-names.js';
import { type Item, itemsOf, refuseIfOwn, subjectOfAll, thumbnailFollower } from '../mechanism/items.js';
import {
  type GoesAlong,
  type SidecarWrite,
  newSidecarsAmong,
  remarkOnKeeping,
  writesToKeepDate,
  writesToKeepDatesIn,
} from '../mechanism/keep-date.js';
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
  goesAlong: GoesAlong;
}

function destinationFor({ photos }: Selection): Destination {
  const paths = new Set(photos.map(({ path }) => path));
  return { names: new FreeNames(), identities: new Identities(), goesAlong: (path) => paths.has(path) };
}

/** `dating` is the writing of the sidecars that keep its dates. Those of a photo that are new lie beside its target. */
type Transfer = (item: Item, targets: readonly string[], dating: readonly SidecarWrite[]) => FileAction[];

function jobFor(
  item: Item,
  folder: string,
  { names, identities, goesAlong }: Destination,
  task: Task,
  transfer: Transfer,
): Job {
  refuseIfOwn(item.path);
  if (item.isAlbum && identities.isWithin(folder, item.path)) throw insideItself();
  const targets = item.isAlbum
    ? [names.forAlbum(folder, basename(item.path))]
    : names.forFiles(folder, item.files);
  const [target = item.path] = targets;
  const dating = item.isAlbum
    ? writesToKeepDatesIn(item.path, target, task)
    : item.photo
      ? writesToKeepDate(item.photo, target, task, goesAlong)
      : [];
  const made = newSidecarsAmong(dating, item.isAlbum);
  const remarks = [
    basename(target) !== basename(item.path) && 'renamed, because its name was taken',
    remarkOnKeeping(dating, item.isAlbum),
  ];
  const actions = transfer(item, targets, dating);
  return {
    files: [done(item.path, [...targets, ...made], remarks.filter(Boolean).join('; ') || null)],
    actions,
    async prepare() {
      await carryOriginals(item, folder, task);
      if (actions.some(({ kind }) => kind === 'move')) await leaveOriginals(item, folder, task);
    },
  };
}

const moving: Transfer = ({ files }, targets, dating) => [
  ...dating,
  ...files.map((path, index): FileAction => ({ kind: 'move', path, to: targets[index] ?? path })),
];

async function copyAlbum(
  album: string,
  to: string,
  dating: readonly SidecarWrite[],
  task: Task,
): Promise<void> {
  await copyChecked(realPath(album), to, task, { album: realPath(album), leavesOut: isTrashName });
  await makeWritable(to);
  for (const write of dating) {
    const sidecar = join(to, relative(album, write.path));
    // The copy of a link would lead the writing to the original.
    await rm(onDisk(sidecar), { force: true });
    await write.content(sidecar);
    setAccess(sidecar, accessOf(realPath((write.kind === 'create' && write.madeFrom) || write.path)));
  }
}

/** Only the copy's sidecars are written to. */
const copying =
  (task: Task): Transfer =>
  ({ files, isAlbum }, targets, dating) => [
    ...files.map((from, index): FileAction => {
      const rewritten = dating.find(({ kind, path }) => kind === 'replace' && path === from);
      return {
        kind: 'create',
        path: targets[index] ?? from,
        madeFrom: from,
        content: (temporary) =>
          isAlbum
            ? copyAlbum(from, temporary, dating, task)
            : (rewritten?.content(temporary) ?? copyFileChecked(from, temporary, task)),
      };
    }),
    ...(isAlbum ? [] : dating.filter(({ kind }) => kind === 'create')),
  ];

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
    const destination = destinationFor(selection);
    const follow = thumbnailFollower(task);
    return planEach(itemsOf(selection, task), (item) => {
      if (destination.identities.areSame(dirname(item.path), folder))
        return skipped(item.path, 'it is there already');
      item.files.forEach(refuseIfRelativeLink);
      if (entryAt(item.path)?.isDirectory()) warnOfRelativeLinks(item.path, task);
      const job = jobFor(item, folder, destination, task, moving);
      return { ...job, actions: [...job.actions, ...follow(item, job.files[0]?.outputs[0])] };
    });
  });
}

export function copyInto(selection: Selection, folder: string, task: Task): Promise<Report> {
  refuseIfNoFolder(folder);
  const title = `Copy ${subjectOfAll(selection)} into ${basename(folder)}`;
  return applyPlan({ title, activity: 'Copying', named: folder }, task, () => {
    const destination = destinationFor(selection);
    return planEach(itemsOf(selection, task), (item) =>
      jobFor(item, folder, destination, task, copying(task)),
    );
  });
}
