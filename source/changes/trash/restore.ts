import { basename, dirname, join, relative } from 'node:path';
import { selectWhole } from '../../library/selection.js';
import { Failure } from '../../system/errors.js';
import { exists, isWithin, locate } from '../../system/files.js';
import { type Report, type Task, done, failed } from '../../system/task.js';
import { applyPlan } from '../change.js';
import { FreeNames } from '../free-names.js';
import { type Item, itemsOf } from '../items.js';
import type { Job, Plan } from '../plan.js';
import { subjectOf } from '../planning.js';
import { type Trashed, trashedInStores } from './contents.js';
import { storesAbove, storesBelow } from './store.js';

/** Files in the trash, and the folder that they came from. */
type Found = Item & { folder: string };

const whole = ({ names, isAlbum, slot }: Trashed): Found => {
  const files = names.map((name) => join(slot.path, name));
  return { path: files[0] ?? '', files, isAlbum, folder: slot.folder };
};

/** `path` as it was deleted, or as a part of a deleted album; else all that was deleted from it; else its last version. */
function find(path: string, trash: readonly Trashed[], task: Task): Found[] {
  const wanted = path.normalize();
  const isAt = ({ names, slot }: Trashed): boolean =>
    names.some((name) => join(slot.folder, name).normalize() === wanted);
  const gone = trash.filter(({ slot }) => slot.kind === 'deleted' || slot.kind === 'undone');
  const exact = gone.find((one) => one.slot.kind === 'deleted' && isAt(one)) ?? gone.find(isAt);
  if (exact) return [whole(exact)];
  for (const album of gone.filter((one) => one.isAlbum && isWithin(wanted, one.path.normalize()))) {
    const inside = locate(join(whole(album).path, relative(album.path.normalize(), wanted)));
    if (exists(inside))
      return itemsOf(selectWhole([inside], task), task).map((item) => ({ ...item, folder: dirname(path) }));
  }
  const below = gone.filter((one) => one.slot.kind === 'deleted' && isWithin(one.path.normalize(), wanted));
  // Albums come first, since a photo that was deleted before its album belongs in it again.
  below.sort((a, b) => Number(b.isAlbum) - Number(a.isAlbum) || a.path.length - b.path.length);
  return (
    below.length > 0 ? below : trash.filter((one) => one.slot.kind === 'replaced' && isAt(one)).slice(0, 1)
  ).map(whole);
}

/** Puts things back where they were, under a new name where theirs has been taken. It is a change like any other. */
export function restore(paths: readonly string[], library: string, task: Task): Promise<Report> {
  const title = `Restore ${subjectOf(
    paths.map((path) => ({ path })),
    'item',
  )}`;
  return applyPlan({ title, stage: 'Restoring', named: library }, task, () => {
    const stores = [
      ...paths.flatMap(storesAbove),
      ...[library, ...paths].flatMap((root) => storesBelow(root, task)),
    ];
    const trash = trashedInStores(stores, task);
    const names = new FreeNames();
    const seen = new Set<string>();
    const jobFor = ({ path, files, isAlbum, folder }: Found): Job => {
      const targets = isAlbum ? [names.forAlbum(folder, basename(path))] : names.forFiles(folder, files);
      const was = join(folder, basename(path));
      return {
        files: [done(was, targets, targets[0] === was ? null : 'renamed, because its name was taken')],
        actions: files.map((from, index) => ({ kind: 'move', path: from, to: targets[index] ?? from })),
      };
    };
    const missing = new Failure({
      cause: 'it is not in the trash',
      remedy: 'See what is with tintype trash',
    });
    return paths.flatMap((path): Plan => {
      const found = find(path, trash, task);
      if (found.length === 0) return [failed(path, missing)];
      return found.filter((one) => !seen.has(one.path) && seen.add(one.path)).map(jobFor);
    });
  });
}
