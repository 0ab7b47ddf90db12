import { basename, dirname, relative } from 'node:path';
import { propertiesToKeepDate } from '../../changes/mechanism/keep-date.js';
import { findKept, keptFor, warnIfHidesOriginal } from '../../changes/originals/kept.js';
import { sealAt } from '../../changes/outputs/list.js';
import { inOutFolder, liesInOut } from '../../changes/outputs/out-folder.js';
import type { Outputs } from '../../changes/outputs/outputs.js';
import { storeName } from '../../changes/trash/store.js';
import { subjectsByName } from '../../library/companions/sidecar-names.js';
import { type Photo, filesOf } from '../../library/photo.js';
import { inventoryOf } from '../../library/scan/inventory.js';
import { isSidecarName, isXmpName } from '../../library/scan/records.js';
import { skipSettingFor } from '../../library/scan/skip.js';
import { keptWhileUnreachable, unreachableIn } from '../../library/scan/unreachable.js';
import type { Selection } from '../../library/selection.js';
import { formatOfName } from '../../metadata/formats.js';
import { uniqueBy } from '../../system/collections.js';
import { ancestry, isLink, isWithin } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { type FileResult, type Task, failed, leftOut, skipped } from '../../system/task.js';
import { counted } from '../../system/text/text.js';

// A backup holds every file of its albums, and the originals of edited photos. What it can't hold, it names.

/** A file that is part of no photo. One that is damaged, or of an unknown kind, may have sidecars. */
export interface OtherFile {
  path: string;
  companions: string[];
}

export const isPhoto = (item: Photo | OtherFile): item is Photo => 'format' in item;

interface Options {
  /** The folder or the file that is being written. */
  out?: string;
  outputs: Outputs;
  /** Why only photos are taken, if so. */
  onlyPhotos?: string;
}

/** So that where one must take another name, its sidecars do too. */
function withSidecars(paths: readonly string[]): OtherFile[] {
  const items = new Map(paths.map((path): [string, OtherFile] => [path, { path, companions: [] }]));
  for (const [sidecar, [subject]] of subjectsByName(paths)) {
    if (!subject || !(isXmpName(sidecar) || formatOfName(subject))) continue;
    items.get(subject)?.companions.push(sidecar);
    items.delete(sidecar);
  }
  return [...items.values()];
}

/** All that lies in a selection's folders besides the files of its photos: what to take, and what is left out. */
export async function restOf(
  selection: Selection,
  { out, outputs, onlyPhotos }: Options,
  task: Task,
): Promise<[OtherFile[], FileResult[]]> {
  const { photos, albums, searched = albums } = selection;
  const [others, named]: [string[], FileResult[]] = [[], []];
  const identities = new Identities();
  const isInOut = liesInOut(selection, out);
  const isSkipped = skipSettingFor(task.settings.skip);
  const known = new Set([...photos.flatMap(filesOf), ...(selection.unmatched?.() ?? [])]);
  const thumbnails = new Set<string>();

  const leavesOut = (path: string): boolean => {
    if (isSkipped(basename(path))) named.push(leftOut(path, 'the skip setting holds its name'));
    return isSkipped(basename(path));
  };
  const sort = (path: string, root: string): void => {
    const above = ancestry(path).find(
      (one) => basename(one) === task.settings.thumbnailsFolder && isWithin(one, root),
    );
    // Dated backups in one folder would each hold all those before it.
    const isBesideOut =
      out !== undefined && /\.(zip|age|iso)$/i.test(path) && identities.areSame(dirname(path), dirname(out));
    if (above && (sealAt(path)?.recipe ?? 'none') !== 'none') thumbnails.add(above);
    else if (out !== undefined && identities.areSame(path, out)) return;
    else if (isInOut(path)) named.push(...(outputs.isOwn(path) ? [] : [leftOut(path, inOutFolder)]));
    else if (isBesideOut && outputs.isOwn(path)) named.push(leftOut(path, 'it is an earlier backup'));
    else if (onlyPhotos ?? !albums.includes(root))
      named.push(leftOut(path, onlyPhotos ?? 'not a photo, and --where takes only photos'));
    else others.push(path);
  };

  for (const path of unreachableIn({ ...selection, unread: [] }, task)) {
    if (isLink(path)) named.push(leftOut(path, 'this link leads to an empty folder'));
    else task.fail(keptWhileUnreachable(path, 'the backup lacks it'));
  }
  for (const root of searched) {
    const { files, oddities, failures } = await inventoryOf(root, task, leavesOut);
    failures.forEach(task.fail);
    named.push(
      ...oddities.map(({ path = root, cause }) => leftOut(path, cause.replace('skipped, because ', ''))),
    );
    for (const path of files.filter((file) => !known.has(file))) {
      known.add(path);
      try {
        sort(path, root);
      } catch (error) {
        named.push(failed(path, error));
      }
    }
  }
  named.push(...[...thumbnails].map((path) => skipped(path, 'tintype made these thumbnails, and can again')));
  return [withSidecars(others), uniqueBy(named, ({ path }) => path)];
}

/** Where a kept original lies in a backup, which is where `import` and `revert` look for it. */
export const keptName = (kept: string): string => `${storeName}/originals/${basename(kept)}`;

/** The kept files that `revert` needs for these. One that can't be found is warned of. */
export function keptOriginalsOf(item: Photo | OtherFile, task: Task): string[] {
  const files = filesOf(item).filter((file) => !isSidecarName(file));
  for (const file of files) warnIfHidesOriginal(file, task);
  return files.flatMap((file) =>
    keptFor(file).flatMap((checksum) => {
      const kept = findKept(file, checksum, task);
      const cause =
        'it has been edited, and its untouched original cannot be found, so only this version is copied';
      if (!kept) task.warn({ path: file, cause, remedy: 'Name the library that holds it with --library' });
      return kept ?? [];
    }),
  );
}

/** Originals go out untouched, and whoever sends them should know what that gives away. */
export function warnOfLocations(originals: readonly Photo[], remedy: string, task: Task): void {
  const located = originals.filter(({ location }) => location).length;
  if (located === 0) return;
  const cause = counted(located, 'original keeps its location', 'originals keep their location');
  task.warn({ cause, remedy });
}

/** Originals go out with no new sidecars, so a date that rests on a folder's name lasts only if that folder goes too. */
export function warnOfLostDates(originals: readonly Photo[], base: string | undefined, task: Task): void {
  const lost = originals.filter((photo) => {
    const inBackup = base === undefined ? basename(photo.path) : relative(base, photo.path);
    return photo.dateSource === 'folder' && 'tintype:GuessedDate' in propertiesToKeepDate(photo, inBackup);
  });
  if (lost.length === 0) return;
  task.warn({
    cause: `${counted(lost.length, 'photo is', 'photos are')} dated only by a folder whose name is not in the copy`,
    remedy: 'Export the folder above it, or give them a date with tintype set --date',
  });
}
