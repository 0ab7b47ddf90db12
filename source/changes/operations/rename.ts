import { basename, dirname, join, sep } from 'node:path';
import type { Photo } from '../../library/photo.js';
import { skipperFor } from '../../library/scan/skip.js';
import { selectWhole } from '../../library/selection.js';
import { dateInName } from '../../metadata/dates/in-names.js';
import { formatOfName } from '../../metadata/formats.js';
import { readFile } from '../../metadata/read.js';
import { xmpDate } from '../../metadata/xmp/write.js';
import { Failure, badValue } from '../../system/errors.js';
import { nameKey, splitExtension } from '../../system/files/names.js';
import { type Report, type Task, done, skipped } from '../../system/task.js';
import { applyPlan } from '../mechanism/apply.js';
import { FreeNames, namesWithStem } from '../mechanism/free-names.js';
import { type Item, itemsOf, refuseIfOwn, thumbnailFollower } from '../mechanism/items.js';
import { planEach } from '../mechanism/plan-helpers.js';
import type { FileAction } from '../mechanism/plan.js';
import { sidecarActions, xmpSidecarsOf } from '../mechanism/sidecar-actions.js';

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

/** Where a photo's date, or its zone, is known only from its name and the new name has none, a sidecar keeps it. */
function keepingDate(photo: Photo, to: string): FileAction[] {
  const name = basename(photo.path);
  if (!dateInName(name) || dateInName(basename(to))) return [];
  const isUtc = ['video', 'takeout'].includes(photo.dateSource) && !readFile(photo.path, name)?.captured;
  if (photo.dateSource !== 'name' && !(isUtc && photo.offset)) return [];
  const date = xmpDate(photo);
  return sidecarActions(xmpSidecarsOf(photo, [photo.path]), to, {
    'exif:DateTimeOriginal': date,
    'photoshop:DateCreated': date,
  });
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
        const dating = selection.photos.flatMap((photo) => keepingDate(photo, targets[0] ?? path));
        const made = dating.flatMap((action) => (action.kind === 'create' ? action.path : []));
        const redated = selection.photos.some(
          ({ dateSource, taken }) =>
            dateSource === 'name' && (dateInName(names[0] ?? '')?.taken ?? taken) !== taken,
        );
        const reason =
          dating.length > 0
            ? 'the date that was in its name is now in its sidecar'
            : redated
              ? 'it now takes its date from the new name'
              : null;
        return {
          files: [done(item.path, [...targets, ...made], reason)],
          actions: [...dating, ...actions, ...thumbnailFollower(task)(item, targets[0])],
        };
      });
    },
  );
}
