import { basename, dirname, join, relative } from 'node:path';
import { selectWhole } from '../../library/selection.js';
import { Failure } from '../../system/errors.js';
import { exists, isWithin, nearestFolder } from '../../system/files/files.js';
import { Identities, locate } from '../../system/files/identity.js';
import { type Report, type Task, done, failed } from '../../system/task.js';
import { applyPlan } from '../mechanism/apply.js';
import { FreeNames } from '../mechanism/free-names.js';
import { itemsOf } from '../mechanism/items.js';
import { subjectOf } from '../mechanism/plan-helpers.js';
import type { Job, Plan } from '../mechanism/plan.js';
import { carryOriginals } from '../originals/carry.js';
import { type Trashed, trashedAmong } from './contents.js';
import { foldersBelow, storesAbove, storesIn } from './store.js';

/** Files in the trash, its own first, and the folder that they came from. */
type Found = Pick<Trashed, 'files' | 'isAlbum'> & { folder: string };

const foundWhole = (trashed: Trashed): Found => ({ ...trashed, folder: dirname(trashed.path) });

/** `path` as it was deleted, or as a part of a deleted album; else all that was deleted from it; else its last version. */
function find(path: string, trash: readonly Trashed[], task: Task): Found[] {
  const wanted = path.normalize();
  const identities = new Identities();
  const isAt = (one: Trashed): boolean =>
    one.files.some(({ name }) => name.normalize() === basename(wanted)) &&
    (dirname(one.path).normalize() === dirname(wanted) ||
      identities.areSame(dirname(one.path), dirname(path)));
  const gone = trash.filter(({ kind }) => kind === 'deleted' || kind === 'undone');
  const exact = gone.find((one) => one.kind === 'deleted' && isAt(one)) ?? gone.find(isAt);
  if (exact) return [foundWhole(exact)];
  for (const album of gone.filter((one) => one.isAlbum && isWithin(wanted, one.path.normalize()))) {
    const inside = locate(join(album.files[0]?.at ?? '', relative(album.path.normalize(), wanted)));
    if (exists(inside))
      return itemsOf(selectWhole([inside], task), task).map(({ files, isAlbum }) => ({
        files: files.map((at) => ({ name: basename(at), at })),
        isAlbum,
        folder: dirname(path),
      }));
  }
  const below = gone.filter((one) => one.kind === 'deleted' && isWithin(one.path.normalize(), wanted));
  // Albums come first, since a photo that was deleted before its album belongs in it again.
  below.sort((a, b) => Number(b.isAlbum) - Number(a.isAlbum) || a.path.length - b.path.length);
  return (
    below.length > 0 ? below : trash.filter((one) => one.kind === 'replaced' && isAt(one)).slice(0, 1)
  ).map(foundWhole);
}

/** Puts things back where they were, under a new name where theirs has been taken. It is a change like any other. */
export function restore(paths: readonly string[], library: string, task: Task): Promise<Report> {
  const title = `Restore ${subjectOf(
    paths.map((path) => ({ path })),
    'item',
  )}`;
  return applyPlan({ title, activity: 'Restoring', named: library }, task, () => {
    const folders = [
      ...[library, ...paths].flatMap((root) => foldersBelow(root, task)),
      ...paths.map((path) => nearestFolder(dirname(path))),
    ];
    const trash = trashedAmong([...paths.flatMap(storesAbove), ...storesIn(folders)], folders, task);
    const names = new FreeNames();
    const seen = new Set<string>();
    const jobFor = ({ files, isAlbum, folder }: Found): Job => {
      const wanted = files.map(({ name }) => name);
      const was = join(folder, wanted[0] ?? '');
      const targets = isAlbum ? [names.forAlbum(folder, basename(was))] : names.forFiles(folder, wanted);
      return {
        files: [done(was, targets, targets[0] === was ? null : 'renamed, because its name was taken')],
        actions: files.map(({ at }, index) => ({ kind: 'move', path: at, to: targets[index] ?? at })),
        prepare: () =>
          carryOriginals(
            { path: files[0]?.at ?? '', isAlbum, files: files.map(({ at }) => at) },
            folder,
            task,
          ),
      };
    };
    const missing = new Failure({
      cause: 'it is not in the trash',
      remedy: 'See what is with tintype trash',
    });
    return paths.flatMap((path): Plan => {
      const found = find(path, trash, task);
      if (found.length === 0) return [failed(path, missing)];
      return found
        .filter(({ files: [first] }) => first && !seen.has(first.at) && seen.add(first.at))
        .map(jobFor);
    });
  });
}
