// A date may rest on a photo's name, its folder or its neighbours. Where a change takes those away, a sidecar keeps it.
import { accessSync, constants } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readFolder } from '../../library/contents.js';
import type { Photo } from '../../library/photo.js';
import { skipperFor } from '../../library/scan/skip.js';
import { dateOfFolder } from '../../metadata/dates/in-folders.js';
import { dateInName, zoneInName } from '../../metadata/dates/in-names.js';
import { type WallClock, covers, knownPart, localTime, momentOf } from '../../metadata/dates/wall-clock.js';
import { readFile } from '../../metadata/read.js';
import { copiedFrom, readXmpSidecar } from '../../metadata/sidecars.js';
import { type Properties, dateProperties, xmpDate } from '../../metadata/xmp/write.js';
import { remembering } from '../../system/collections.js';
import { explain, isExplained } from '../../system/errors.js';
import { entryAt, listSubfolders, unlessRefused } from '../../system/files/files.js';
import { onDisk } from '../../system/files/names.js';
import type { Task } from '../../system/task.js';
import type { FileAction } from './plan.js';
import { allXmpSidecarsOf, sidecarActions, sidecarTargets } from './sidecar-actions.js';

/** Whether another photo, by its present path, goes to the same folder. */
export type GoesAlong = (path: string) => boolean;

const areSame = (a: WallClock | undefined, b: WallClock | undefined): boolean =>
  (a && knownPart(a)) === (b && knownPart(b));

/** A name that gives another date is a correction. One that gives the same date more roughly is not. */
const overrules = (named: WallClock | undefined, date: WallClock): boolean =>
  named !== undefined && (areSame(named, date) || !knownPart(date).startsWith(knownPart(named)));

function losesKnownDate(photo: Photo, newPath: string, goesAlong: GoesAlong): boolean {
  const name = basename(newPath);
  if (photo.dateSource === 'name') return !overrules(dateInName(name), photo);
  if (photo.zoneSource !== 'name' && photo.zoneSource !== 'neighbours') return false;
  const moment = momentOf(photo);
  if (photo.zoneSource === 'name') {
    const isNamedAlike = areSame(dateInName(name), dateInName(basename(photo.path)));
    return !isNamedAlike && zoneInName(name, moment) === undefined;
  }
  const keepsNeighbours = dirname(newPath) === dirname(photo.path) || photo.zoneLenders?.every(goesAlong);
  return !keepsNeighbours && localTime(moment) !== photo.taken;
}

const holdsGuess = (photo: Photo): boolean =>
  allXmpSidecarsOf(photo).some((path) => unlessRefused(() => readXmpSidecar(path))?.guessed) ||
  unlessRefused(() => readFile(photo.path, basename(photo.path)))?.guessed !== undefined;

function losesGuess(photo: Photo, newPath: string): boolean {
  const named = dateInName(basename(newPath));
  if (named && !areSame(named, dateInName(basename(photo.path)))) return false;
  const there = dateOfFolder(dirname(newPath));
  const isKept = photo.dateSource === 'file' ? !there || covers(there, photo.taken) : areSame(there, photo);
  return !isKept && !holdsGuess(photo);
}

/** What a sidecar must say for the photo to have the same date at another path. Mostly that is nothing. */
export function propertiesToKeepDate(
  photo: Photo,
  newPath: string,
  goesAlong: GoesAlong = () => false,
): Properties {
  if (photo.suggested)
    return losesGuess(photo, newPath) ? { 'tintype:GuessedDate': xmpDate(photo.suggested) } : {};
  // A file is no older than its photo, so an album with a later date has nothing to add.
  if (photo.dateSource === 'file' && photo.taken < (dateOfFolder(dirname(newPath))?.taken ?? ''))
    return { 'tintype:GuessedDate': photo.taken.slice(0, 10) };
  if (!losesKnownDate(photo, newPath, goesAlong)) return {};
  return { ...dateProperties(photo), ...(photo.dateSource === 'video' && copiedFrom(photo)) };
}

export type SidecarWrite = Extract<FileAction, { kind: 'create' | 'replace' }>;

function warnOfLoss(path: string, error: unknown, { warn }: Pick<Task, 'warn'>): void {
  if (!isExplained(error)) throw error;
  const { cause } = explain(error);
  warn({ path, cause: `its date may change, since no sidecar can keep it: ${cause}` });
}

/** The writing of those sidecars, at the photo's present place. One that can't be read holds nothing up. */
function writesInPlace(photo: Photo, newPath: string, task: Task, goesAlong?: GoesAlong): SidecarWrite[] {
  const properties = propertiesToKeepDate(photo, newPath, goesAlong);
  // An edited copy also leaves behind the JSON that it borrows, all of which its sidecar gets.
  if (Object.keys(properties).length === 0 && !photo.borrows) return [];
  // Where it is going, another photo may have its stem.
  const targets = sidecarTargets({ ...photo, sharesStem: true }, task, [photo.path]);
  try {
    return sidecarActions(photo, targets, { properties }, task).filter(
      (action) => action.kind === 'create' || action.kind === 'replace',
    );
  } catch (error) {
    warnOfLoss(photo.path, error, task);
    return [];
  }
}

/** A new sidecar is made where the photo is going, and one that exists is rewritten before it follows. */
export const writesToKeepDate = (
  photo: Photo,
  newPath: string,
  task: Task,
  goesAlong?: GoesAlong,
): SidecarWrite[] =>
  writesInPlace(photo, newPath, task, goesAlong).map((write) =>
    write.kind === 'create' ? { ...write, path: `${newPath}.xmp` } : write,
  );

/** The same for all in an album. Only those folders are read that will suggest another date. */
export function writesToKeepDatesIn(album: string, newPath: string, task: Task): SidecarWrite[] {
  const isSkipped = skipperFor(task.settings);
  const within = (folder: string, target: string): SidecarWrite[] => {
    const date = dateOfFolder(folder);
    const photos = date && !areSame(date, dateOfFolder(target)) ? readFolder(folder, isSkipped).photos : [];
    return [
      ...photos.flatMap((photo) =>
        photo.suggested ? writesInPlace(photo, join(target, basename(photo.path)), task) : [],
      ),
      // What a link leads to lies outside the album, and a folder that can't be entered moves all the same.
      ...listSubfolders(folder)
        .filter((name) => !isSkipped(name) && entryAt(join(folder, name))?.isDirectory())
        .flatMap((name) => unlessRefused(() => within(join(folder, name), join(target, name))) ?? []),
    ];
  };
  const writes = unlessRefused(() => within(album, newPath)) ?? [];
  const canWriteIn = remembering((folder: string) => isWritable(folder, task));
  return writes.filter(({ path }) => canWriteIn(dirname(path)));
}

function isWritable(folder: string, task: Task): boolean {
  try {
    accessSync(onDisk(folder), constants.W_OK);
    return true;
  } catch (error) {
    warnOfLoss(folder, error, task);
    return false;
  }
}

/** For the report. An album's lie within it, and are not named. */
export const newSidecarsAmong = (writes: readonly SidecarWrite[], isAlbum: boolean): string[] =>
  isAlbum ? [] : writes.flatMap(({ kind, path }) => (kind === 'create' ? path : []));

/** For the report. */
export function remarkOnKeeping(writes: readonly SidecarWrite[], isAlbum: boolean): string | null {
  if (writes.length === 0) return null;
  return isAlbum
    ? 'the dates that its folders suggested are now in sidecars'
    : 'its date is now in its sidecar';
}
