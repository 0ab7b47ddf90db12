// What the planners share.
import { basename } from 'node:path';
import type { Photo } from '../../library/photo.js';
import { photosAt } from '../../library/selection.js';
import { Identities } from '../../system/files/identity.js';
import { type FileResult, type Task, failed, skipped } from '../../system/task.js';
import { counted } from '../../system/text/text.js';
import { type Copying, copyFileChecked } from './checked-copy.js';
import { type FileAction, type Job, type Plan, isJob } from './plan.js';
import { keepingSidecarOrder } from './sidecar-order.js';

/** `a.jpg`, or `3 photos`: for a change's title. */
export const subjectOf = (items: readonly { path: string }[], noun = 'photo'): string =>
  items.length === 1 && items[0] ? basename(items[0].path) : counted(items.length, noun);

/** Plans for each item. An error is that item's result, and the rest go on. */
export function planEach<Item extends { path: string }>(
  items: readonly Item[],
  planFor: (item: Item) => Job | FileResult,
): Plan {
  return items.map((item) => {
    try {
      return planFor(item);
    } catch (error) {
      return failed(item.path, error);
    }
  });
}

/** Reads photos again, since another change may have come between their selection and this one's turn. */
export function asTheyAreNow(photos: readonly Photo[], task: Task): Photo[] {
  return photosAt(
    photos.map(({ path }) => path),
    task,
  );
}

/** Plans for each photo, and only once where several links lead to the file that is to be `written`. */
export function planPhotos(
  photos: readonly Photo[],
  task: Task,
  planFor: (photo: Photo) => Job | FileResult,
  written = ({ path }: Photo): string => path,
): Plan {
  const [identities, seen] = [new Identities(), new Set<string>()];
  return planEach(asTheyAreNow(photos, task), (photo) => {
    const real = identities.target(written(photo));
    if (seen.has(real)) return skipped(photo.path, 'it is another of these photos, by a second name');
    seen.add(real);
    const job = planFor(photo);
    return isJob(job) ? { ...job, actions: keepingSidecarOrder(photo, job.actions) } : job;
  });
}

/** Moves a file that `leaves` its place, and copies any other. */
export const moveOrCopy = (
  file: string,
  path: string,
  { leaves, arrives, ...copying }: Copying & { leaves: boolean; arrives?: boolean },
): FileAction =>
  leaves
    ? { kind: 'move', path: file, to: path, arrives }
    : { kind: 'create', path, content: (temporary) => copyFileChecked(file, temporary, copying) };
