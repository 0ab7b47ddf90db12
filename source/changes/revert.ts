import { glanceAt } from '../library/duplicates.js';
import type { Selection } from '../library/selection.js';
import { readFile } from '../metadata/read.js';
import { Failure } from '../system/errors.js';
import { checksumOf, unlessRefused } from '../system/files.js';
import { type Report, type Task, done, skipped } from '../system/task.js';
import { applyPlan } from './change.js';
import { findKept, noteOf } from './originals.js';
import { planPhotos, subjectOf } from './planning.js';
import { orientationInStep } from './sidecars.js';
import { copyFileChecked } from './transfer.js';

/** Puts back each file as it was before its first edit. The edited version goes to the trash. */
export function revertPhotos({ photos, base }: Selection, task: Task): Promise<Report> {
  return applyPlan({ title: `Revert ${subjectOf(photos)}`, stage: 'Reverting', named: base }, task, () =>
    planPhotos(photos, task, (photo) => {
      const { path } = photo;
      const { original } = noteOf(path);
      if (!original) return skipped(path, 'it has not been edited in place');
      const kept = findKept(path, original, task);
      if (!kept) {
        throw new Failure({
          cause: 'its original is not in this library',
          remedy: 'Name the library that it was edited in with --library',
        });
      }
      if (!unlessRefused(() => glanceAt(kept))) {
        throw new Failure({
          cause: 'its original is private to the user who edited it',
          remedy: 'Have them revert it',
        });
      }
      const content = async (staged: string): Promise<void> => {
        if ((await checksumOf(kept)) !== original)
          throw new Failure({ cause: 'its kept original is damaged', remedy: 'Restore it from a backup' });
        await copyFileChecked(kept, staged);
      };
      const sidecars =
        photo.companions.length > 0
          ? orientationInStep(photo, path, readFile(kept, '')?.orientation ?? 1)
          : [];
      return {
        files: [done(path, [path])],
        actions: [{ kind: 'replace', path, content, keepsTime: true }, ...sidecars],
      };
    }),
  );
}
