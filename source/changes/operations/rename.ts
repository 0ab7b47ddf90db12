import { basename, dirname, join, sep } from 'node:path';
import type { Photo } from '../../library/photo.js';
import { skipperFor } from '../../library/scan/skip.js';
import { selectWhole } from '../../library/selection.js';
import { dateOfFolder } from '../../metadata/dates/in-folders.js';
import { dateInName } from '../../metadata/dates/in-names.js';
import { isGuess } from '../../metadata/dates/sources.js';
import { knownPart } from '../../metadata/dates/wall-clock.js';
import { formatOfName } from '../../metadata/formats.js';
import { Failure, badValue } from '../../system/errors.js';
import { nameKey, splitExtension } from '../../system/files/names.js';
import { type Report, type Task, done, skipped } from '../../system/task.js';
import { applyPlan } from '../mechanism/apply.js';
import { FreeNames, namesWithStem } from '../mechanism/free-names.js';
import { type Item, itemsOf, refuseIfOwn, thumbnailFollower } from '../mechanism/items.js';
import {
  type SidecarWrite,
  newSidecarsAmong,
  remarkOnKeeping,
  writesToKeepDate,
  writesToKeepDatesIn,
} from '../mechanism/keep-date.js';
import { planEach } from '../mechanism/plan-helpers.js';
import type { FileAction } from '../mechanism/plan.js';

export function warnIfHidden(path: string, task: Task): void {
  if (skipperFor(task.settings)(basename(path)))
    task.warn({ path, cause: 'tintype skips this name, so the album tree will not show it' });
}

/** A photo's files keep their extensions, so the new name may be given with that of any of them, or with none. */
function namesFor({ isAlbum, files }: Item, typed: string, named: string): string[] {
  if (isAlbum) return [typed];
  const names = files.map((path) => basename(path));
  const [stem, extension] = splitExtension(typed);
  const own = names.some((name) => nameKey(splitExtension(name)[1]) === nameKey(extension));
  const format = formatOfName(typed);
  if (!own && format && names.length > 1 && format !== formatOfName(named)) {
    throw new Failure({
      cause: `its files cannot all end in ${extension}`,
      remedy: 'Give the new name without an extension',
    });
  }
  const renamed = namesWithStem(names, own || format ? stem : typed);
  // The file that was named takes the extension as typed, as `.JPG` to `.jpg` needs; sidecars that hold it follow.
  const [old, at] = [splitExtension(named)[1], names.indexOf(named)];
  if (!format || (own && nameKey(old) !== nameKey(extension))) return renamed;
  const before = renamed[at] ?? '';
  return renamed.map((name) =>
    name === before || name.startsWith(`${before}.`) ? typed + name.slice(before.length) : name,
  );
}

interface Dating {
  writes: SidecarWrite[];
  reason: string | null;
}

function suggestedBy(folder: string): string {
  const date = dateOfFolder(folder);
  return date ? knownPart(date) : '';
}

/** A new name that gives another date is a correction, for an album as for a photo. */
function albumDating(album: string, to: string, task: Task): Dating {
  const [before, after] = [suggestedBy(album), suggestedBy(to)];
  const isCorrected = after !== '' && after !== suggestedBy(dirname(to)) && !before.startsWith(after);
  if (isCorrected) return { writes: [], reason: null };
  const writes = writesToKeepDatesIn(album, to, task);
  return { writes, reason: remarkOnKeeping(writes, true) };
}

function photoDating(photo: Photo | undefined, to: string, task: Task): Dating {
  if (!photo) return { writes: [], reason: null };
  const writes = writesToKeepDate(photo, to, task);
  if (writes.length > 0) return { writes, reason: 'the date that was in its name is now in its sidecar' };
  const named = dateInName(basename(to));
  const isRedated = (photo.dateSource === 'name' || isGuess(photo)) && named && named.taken !== photo.taken;
  return { writes, reason: isRedated ? 'it now takes its date from the new name' : null };
}

/** Renames an album, or a photo with its companions. A name that is taken is refused. */
export function renamePath(path: string, name: string, task: Task): Promise<Report> {
  if (!name.trim() || /^\.\.?$|[/\0]/.test(name) || name.includes(sep)) {
    throw badValue('the new name', 'a name without slashes; tintype move puts things in another album', name);
  }
  const folder = dirname(path);
  return applyPlan(
    { title: `Rename ${basename(path)} to ${name}`, activity: 'Renaming', named: folder },
    task,
    () => {
      const selection = selectWhole([path], task);
      return planEach(itemsOf(selection, task), (item) => {
        refuseIfOwn(path);
        const names = namesFor(item, name, basename(path));
        const targets = names.map((one) => join(folder, one));
        const actions = item.files.flatMap((from, index): FileAction[] =>
          from === targets[index] ? [] : [{ kind: 'move', path: from, to: targets[index] ?? from }],
        );
        if (actions.length === 0) return skipped(item.path, 'it has that name already');
        const free = new FreeNames((other) => !item.files.includes(other));
        if (item.isAlbum ? free.has(folder, name) : !free.areFree(folder, names)) {
          throw new Failure({ cause: `the name ${name} is taken`, remedy: 'Choose another' });
        }
        warnIfHidden(targets[0] ?? path, task);
        const to = targets[0] ?? path;
        const { writes, reason } = item.isAlbum
          ? albumDating(path, to, task)
          : photoDating(selection.photos[0], to, task);
        const made = newSidecarsAmong(writes, item.isAlbum);
        return {
          files: [done(item.path, [...targets, ...made], reason)],
          actions: [...writes, ...actions, ...thumbnailFollower(task)(item, targets[0])],
        };
      });
    },
  );
}
