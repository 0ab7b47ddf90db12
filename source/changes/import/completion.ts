// Gives a photo the labels of its copies among the files that arrive, and those that an export tells of.
import { explain } from '../../system/errors.js';
import { type FileResult, type Task, done, failed, leftOut, skipped } from '../../system/task.js';
import type { FreeNames } from '../mechanism/free-names.js';
import type { FileAction, Job, Plan } from '../mechanism/plan.js';
import { type Copy, type Keeper, type SidecarFate, holdsLabels, mergeSidecars } from '../merge/sidecars.js';
import type { ImportSource } from './fetch.js';
import { nameIn } from './look-through.js';

export const duplicate = 'a duplicate of what the library holds';
export const secondCopy = 'a duplicate of another file in this import';
export const completing = 'put beside another copy of its photo';

/** A photo that the library has or will have, and the job for all that arrives as a copy of it. */
export interface Completion {
  keeper: Keeper;
  job: Job;
  /** The job that brings the photo, where it is new. */
  arrival?: Job;
  copies: (Copy & { source: ImportSource })[];
}

const gainsInWords = (gains: readonly string[]): string =>
  gains.length > 0 ? `; new to the photo: ${gains.join(', ').replaceAll('\n', ' / ')}` : '';

/** `gains` is what the library's photo will have that it has not now. */
function rowFor(
  { file, path, fate, copy: { source, leaves } }: SidecarFate<Copy & { source: ImportSource }>,
  gains: readonly string[],
  isNew: boolean,
): FileResult {
  const name = nameIn(source, file);
  const gained = gainsInWords(gains);
  const trashed = leaves ? '; moved to the trash' : '';
  if (fate === 'brought') return done(name, [path], completing + gained);
  if (fate === 'merged') {
    return leaves || gained
      ? done(name, [path], `its labels were added to another copy of its photo${gained}`)
      : skipped(name, 'another copy of its photo has all its labels', [path]);
  }
  if (fate === 'same') return skipped(name, (isNew ? secondCopy : duplicate) + trashed, [path]);
  if (fate === 'outdated') return skipped(name, `the library holds a later version of it${trashed}`, [path]);
  return leftOut(name, 'its photo is a duplicate, and has a different sidecar in the library', [path]);
}

/** A photo's arrival, with sidecars that are written on the way in place of being brought as they are. */
function withSidecars(
  arrival: readonly FileAction[],
  writes: readonly FileAction[],
  { photo }: Keeper,
): FileAction[] {
  const isWritten = (path: string): boolean => writes.some((write) => write.path === path);
  return [
    ...arrival.flatMap((action): FileAction[] => {
      if (action.kind !== 'move') return isWritten(action.path) ? [] : [action];
      return [isWritten(action.to) ? { kind: 'trash', path: action.path, beside: action.to } : action];
    }),
    ...writes.map((write) =>
      'content' in write
        ? { kind: 'create' as const, path: write.path, content: write.content, madeFrom: photo.path }
        : write,
    ),
  ];
}

/** What a new photo's own sidecar gains is added to its `arrival`, so that the two come together or not at all. */
export async function planCompletion(
  { keeper, job, arrival, copies }: Completion,
  names: FreeNames,
  { signal, warn, settings }: Task,
): Promise<Plan> {
  const alone = job.files.length === 0 ? arrival : undefined;
  try {
    const { fates, actions, gains } = await mergeSidecars(keeper, copies, names, {
      signal,
      warn,
      settings,
      arrives: true,
    });
    if (alone) alone.actions = withSidecars(alone.actions, actions, keeper);
    const files = [
      ...job.files,
      ...fates.map((fate) => rowFor(fate, gains, keeper.files.get(fate.path) !== fate.path)),
    ];
    const [first] = files;
    // Otherwise a photo that was there before would change without a word.
    if (first && !arrival && files.every(({ status }) => status !== 'done'))
      first.reason = `${first.reason ?? ''}${gainsInWords(gains)}`;
    return alone ? [] : [{ ...job, files, actions: [...job.actions, ...actions] }];
  } catch (error) {
    // The photo still comes, with its sidecars as they are.
    if (alone) warn(explain(error));
    const sidecars = copies.flatMap(({ photo, source }) =>
      photo.companions.filter(holdsLabels).map((file) => nameIn(source, file)),
    );
    return [...job.files.map(({ path }) => path), ...sidecars].map((path) => failed(path, error));
  }
}
