import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { quickDigestOf } from '../../library/duplicates/find.js';
import type { Selection } from '../../library/selection.js';
import { type Reading, readFile } from '../../metadata/read.js';
import { Failure } from '../../system/errors.js';
import { checksumOf, unlessRefused } from '../../system/files/files.js';
import { onDisk } from '../../system/files/names.js';
import { type Report, type Task, done, skipped } from '../../system/task.js';
import { applyPlan } from '../mechanism/apply.js';
import { copyFileChecked, setModified } from '../mechanism/checked-copy.js';
import { planPhotos, subjectOf } from '../mechanism/plan-helpers.js';
import { sidecarsAfterRevert } from '../mechanism/regions-in-step.js';
import { findKept, noteOf } from '../originals/kept.js';

const labelsIn = ({ rating, tags, caption, captured, location }: Partial<Reading> = {}): Record<
  string,
  string | undefined
> => ({
  rating: rating?.toString(),
  tags: tags?.join(),
  caption,
  date: captured?.taken,
  location: location && [location.latitude, location.longitude].map((degrees) => degrees.toFixed(4)).join(),
});

/** Another program may have written some into the edited file. */
function warnOfLaterLabels(path: string, kept: string, { warn }: Task): void {
  const [now, before] = [path, kept].map((file) =>
    labelsIn(unlessRefused(() => readFile(file, basename(path)))),
  );
  const later = Object.entries(now ?? {}).flatMap(([name, value]) =>
    value && value !== before?.[name] ? name : [],
  );
  if (later.length === 0) return;
  warn({
    path,
    cause: `labels inside the edited file go to the trash with it: ${later.join(', ')}`,
    remedy: 'What you give with tintype set stays through a revert',
  });
}

/** Puts back each file as it was before its first edit. The edited version goes to the trash. */
export function revertPhotos({ photos, base }: Selection, task: Task): Promise<Report> {
  return applyPlan({ title: `Revert ${subjectOf(photos)}`, activity: 'Reverting', named: base }, task, () =>
    planPhotos(photos, task, (photo) => {
      const { path } = photo;
      const { original, fileTime } = noteOf(path);
      if (!original) return skipped(path, 'it has not been edited in place');
      const kept = findKept(path, original, task);
      if (!kept) {
        throw new Failure({
          cause: 'its original is not in this library',
          remedy: 'Name the library that it was edited in with --library',
        });
      }
      if (!unlessRefused(() => quickDigestOf(kept))) {
        throw new Failure({
          cause: 'its original is private to the user who edited it',
          remedy: 'Have them revert it',
        });
      }
      const content = async (temporary: string): Promise<void> => {
        if ((await checksumOf(kept)) !== original)
          throw new Failure({ cause: 'its kept original is damaged', remedy: 'Restore it from a backup' });
        await copyFileChecked(kept, temporary);
        // Identical files share one kept original, which has the time of only one of them.
        const keptTime = noteOf(kept).fileTime ?? statSync(onDisk(kept)).mtimeMs;
        if (fileTime !== undefined && Math.abs(fileTime - keptTime) > 2000)
          await setModified(temporary, fileTime);
      };
      warnOfLaterLabels(path, kept, task);
      const sidecars =
        photo.companions.length > 0
          ? sidecarsAfterRevert(photo, readFile(kept, '')?.orientation ?? 1, task)
          : [];
      return {
        files: [done(path, [path])],
        actions: [{ kind: 'replace', path, content, keepsTime: true }, ...sidecars],
      };
    }),
  );
}
