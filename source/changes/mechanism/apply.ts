// The one mechanism under every change: plan, prepare, journal, apply.
import { randomBytes } from 'node:crypto';
import { dirname, join, resolve } from 'node:path';
import pMap from 'p-map';
import { isAbort, isOutOfRoom } from '../../system/errors.js';
import { ancestry } from '../../system/files/files.js';
import { withNameBlamed } from '../../system/files/refused-names.js';
import { refusalOfNewPath } from '../../system/files/windows-names.js';
import { type FileResult, type Report, type Task, failed, skipped } from '../../system/task.js';
import { Journal } from '../journal/journal.js';
import { tidyUp, withLock } from '../journal/recover.js';
import { runUnits } from '../journal/runner.js';
import { driveFinder } from '../steps/drives.js';
import { largeTrashBytes, trashBytesIn } from '../trash/size.js';
import { slotName } from '../trash/slots.js';
import { keepStoreInStep, makeStoreFolder, storeFor } from '../trash/store.js';
import { type Job, type Plan, isJob } from './plan.js';
import { type Preparation, prepareJob } from './prepare.js';

/** What has been done is put on record at least this often, so that little is lost to an interruption. */
const jobsInBatch = 32;

function preparationFor(journal: Journal, named: string, task: Task): Preparation {
  const name = `${new Date().toISOString().slice(0, 10)}-${journal.id}-${randomBytes(3).toString('hex')}`;
  const trashes = new Map<string, Promise<string>>();
  const stores = new Map<string, string>();
  const newFolders = new Set<string>();
  let slots = 0;
  const makeTrash = async (store: string): Promise<string> => {
    const trash = join(store, 'trash', name);
    keepStoreInStep(store);
    journal.note({ trash });
    await makeStoreFolder(trash);
    return trash;
  };
  return {
    newFolders,
    driveOf: driveFinder(),
    warn: task.warn,
    async newSlot(beside, kind) {
      const existing = ancestry(beside).find((folder) => !newFolders.has(folder)) ?? beside;
      const store = stores.get(existing) ?? storeFor(existing, named, task);
      const trash = trashes.get(store) ?? makeTrash(store);
      stores.set(existing, store);
      trashes.set(store, trash);
      return join(await trash, slotName(++slots, kind));
    },
  };
}

/** A change that is being made. Whoever begins one holds the lock until it is closed. */
export interface Change {
  /** Gives each job's error, or `undefined` where it was made. `advance` is called twice a job. */
  apply: (jobs: readonly Job[], advance?: () => void) => Promise<unknown[]>;
  /** `change` is the id for undo, or null if nothing was changed. */
  close: () => Promise<Omit<Report, 'files'>>;
  /** Where a file that the change has put in the trash lies now. */
  trashedAt: (path: string) => string | undefined;
}

const onlyDeletes = ({ actions }: Job): boolean => actions.every(({ kind }) => kind === 'trash');

const targetsOf = ({ actions }: Job): string[] =>
  actions.flatMap((action) =>
    action.kind === 'trash' ? [] : action.kind === 'move' ? action.to : action.path,
  );

async function largeTrashOf({ trashes }: Journal): Promise<Report['largeTrash']> {
  for (const store of new Set(trashes.map((trash) => resolve(trash, '../..')))) {
    const bytes = await trashBytesIn(store);
    if (bytes >= largeTrashBytes) return { folder: dirname(store), bytes };
  }
  return undefined;
}

/** `named` is the folder that keeps the trash, where no library is set. `trashTask` is the task by which the trash is chosen. */
export async function beginChange(
  title: string,
  named: string,
  task: Task,
  trashTask = task,
): Promise<Change> {
  const journal = await Journal.create(title, task.library);
  const preparation = preparationFor(journal, named, trashTask);

  const attempt = async (
    jobs: readonly Job[],
    advance: () => void,
    diskIsFull = false,
  ): Promise<unknown[]> => {
    const errors: unknown[] = jobs.map(() => undefined);
    const prepareOne = async (job: Job, position: number) => {
      try {
        task.signal.throwIfAborted();
        return [{ position, unit: await prepareJob(job, preparation, diskIsFull) }];
      } catch (error) {
        errors[position] = error;
        return [];
      } finally {
        advance();
      }
    };
    const prepared = (await pMap(jobs, prepareOne, { concurrency: task.jobs })).flat();
    const first = journal.units.length;
    const waiting = new Map(prepared.map(({ position }, index) => [first + index, position]));
    // What has been prepared is quick to finish, unless it is to be moved to another drive.
    const signal = task.signal.aborted ? undefined : task.signal;
    try {
      journal.writeAhead({ plan: prepared.map(({ unit }) => unit) });
      await runUnits(
        journal,
        [...waiting.keys()],
        { forward: true, signal, warn: task.warn },
        (index, error) => {
          errors[waiting.get(index) ?? 0] = error;
          waiting.delete(index);
          advance();
        },
      );
    } catch (error) {
      for (const position of waiting.values()) errors[position] = error;
    }
    return errors;
  };

  return {
    async apply(jobs, advance = () => undefined) {
      const errors = await attempt(jobs, advance);
      // Deleting is how room is made, so it must work when there is none for the trash.
      const again = jobs.filter((job, position) => onlyDeletes(job) && isOutOfRoom(errors[position]));
      const later = again.length > 0 ? await attempt(again, () => undefined, true) : [];
      return jobs.map((job, position) =>
        again.includes(job) ? later[again.indexOf(job)] : withNameBlamed(errors[position], targetsOf(job)),
      );
    },
    async close() {
      await tidyUp(journal);
      if (!journal.close()) return { change: null };
      return { change: String(journal.id), largeTrash: await largeTrashOf(journal) };
    },
    trashedAt: (path) =>
      journal.units
        .findLast((unit) => unit.path === path)
        ?.steps.flatMap((step) => (step.kind === 'move' && step.from === path ? step.to : []))[0],
  };
}

export interface ChangeDescription {
  /** For the history: "Rotate 3 photos". */
  title: string;
  /** For the progress bar: "Rotating". */
  activity: string;
  /** The folder that keeps the trash, where no library is set. */
  named: string;
}

function resultsOf({ files }: Job, error: unknown): FileResult[] {
  if (error === undefined) return files;
  return files.map(({ path }) => (isAbort(error) ? skipped(path, 'interrupted') : failed(path, error)));
}

function withNamesChecked(plan: Plan): Plan {
  return plan.flatMap((item): Plan => {
    if (!isJob(item)) return [item];
    const refusal = targetsOf(item)
      .map((path) => refusalOfNewPath(path))
      .find(Boolean);
    return refusal ? resultsOf(item, refusal) : [item];
  });
}

function batchesOf(jobs: readonly Job[]): Job[][] {
  return [false, true].flatMap((waiting) => {
    const some = jobs.filter(({ waits = false }) => waits === waiting);
    const count = Math.ceil(some.length / jobsInBatch);
    return Array.from({ length: count }, (_, index) =>
      some.slice(index * jobsInBatch, (index + 1) * jobsInBatch),
    );
  });
}

/** `makePlan` runs once no other change can interfere, and so sees the files as they will be found. */
export function applyPlan(
  { title, activity, named }: ChangeDescription,
  task: Task,
  makePlan: () => Promise<Plan> | Plan,
): Promise<Report> {
  return withLock(task, async () => {
    const plan = withNamesChecked(await makePlan());
    const jobs = plan.filter(isJob).filter(({ actions }) => actions.length > 0);
    const errors = new Map<Job, unknown>();
    let outcome: Omit<Report, 'files'> = { change: null };
    for (const job of task.dryRun ? [] : plan.filter(isJob)) {
      if (job.actions.length === 0) await job.prepare?.().catch((error: unknown) => errors.set(job, error));
    }
    if (!task.dryRun && jobs.length > 0) {
      const change = await beginChange(title, named, task);
      let halves = 0;
      try {
        for (const batch of batchesOf(jobs)) {
          const outcomes = task.signal.aborted
            ? batch.map((): unknown => task.signal.reason)
            : await change.apply(batch, () => task.progress(activity, ++halves >> 1, jobs.length));
          batch.forEach((job, position) => errors.set(job, outcomes[position]));
        }
      } finally {
        task.progress(activity, jobs.length, jobs.length);
        outcome = await change.close();
      }
    }
    return {
      ...outcome,
      files: plan.flatMap((item) => (isJob(item) ? resultsOf(item, errors.get(item)) : item)),
    };
  });
}
