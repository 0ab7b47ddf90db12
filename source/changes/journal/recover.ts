// Sets right a change that was cut off. Units that were finished stand; one that was half done is put back.
import { readFileSync, rmSync } from 'node:fs';
import { explain, isOutOfRoom } from '../../system/errors.js';
import { exists, unlessMissing } from '../../system/files/files.js';
import type { Release } from '../../system/files/locks.js';
import type { Task } from '../../system/task.js';
import { hasLostTwin, recoverStep } from '../steps/perform.js';
import { removeUnusedSlots } from '../trash/slots.js';
import { journalFolder, unfinishedMark } from './folder.js';
import { journalPath } from './format.js';
import { nextOrder } from './history.js';
import { Journal } from './journal.js';
import { lock, tryLock } from './lock.js';
import { runUnit, nextStep } from './runner.js';

/** Clears away what was written for units that never took effect. */
export async function tidyUp({ units, trashes }: Journal): Promise<void> {
  const wanted = new Set(
    units.filter(({ made, at }) => made || at > 0).flatMap(({ slots }) => slots.map(({ path }) => path)),
  );
  for (const trash of trashes) await removeUnusedSlots(trash, wanted);
}

async function recover(task: Task): Promise<void> {
  const mark = unlessMissing(() => readFileSync(unfinishedMark(), 'utf8'));
  if (mark === undefined) return;
  if (!exists(journalPath(Number(mark)))) return rmSync(unfinishedMark());
  const journal = Journal.read(Number(mark));
  await journal.open();
  const { units, forward, back } = journal.run;
  for (const index of units) {
    const unit = journal.units[index];
    if (!unit) continue;
    // The record may lag behind the disk: by one step after a crash, and by more after a power cut.
    const goesForward = forward !== back.has(index);
    for (let step; (step = nextStep(unit, goesForward)) && (await recoverStep(step));) {
      journal.note({ unit: index, at: unit.at + (goesForward ? 1 : -1) });
    }
    // It may have been cut off before it could see that a duplicate was its own twin.
    const isWhole = unit.at === unit.steps.length && !(forward && unit.steps.some(hasLostTwin));
    if (unit.at === 0 || isWhole) continue;
    journal.note({ back: index });
    await runUnit(journal, index, { forward: !forward, force: true }).catch((error: unknown) =>
      task.warn(explain(error, unit.path)),
    );
  }
  await tidyUp(journal);
  if (journal.close(units.length > 0 ? nextOrder() : undefined)) {
    task.warn({
      cause: `change ${journal.id} (${journal.title}) was cut off${forward ? '' : ' while being undone'}; every photo is whole`,
      remedy: forward
        ? 'Run it again to finish it, or take back what was done with tintype undo'
        : 'Finish with tintype undo',
    });
  }
}

/** Waits for any other change to end, and recovers from any that was cut off. */
export async function lockAndRecover(task: Task): Promise<Release> {
  const release = await lock(task);
  try {
    await recover(task);
    return release;
  } catch (error) {
    release();
    throw error;
  }
}

export async function withLock<T>(task: Task, work: () => Promise<T>): Promise<T> {
  const release = task.dryRun ? undefined : await lockAndRecover(task);
  try {
    return await work();
  } finally {
    release?.();
  }
}

/** For deleting and destroying, which make room and so must do without any: for the lock, or to close a journal. */
export async function withLockOnFullDisk<T>(task: Task, work: () => Promise<T>): Promise<T> {
  const unlessFull = (error: unknown): undefined => {
    if (!isOutOfRoom(error)) throw error;
    return undefined;
  };
  const release = task.dryRun ? undefined : await lock(task).catch(unlessFull);
  try {
    if (release) await recover(task).catch(unlessFull);
    return await work();
  } finally {
    release?.();
  }
}

/** For commands that may only be looking: they neither wait for a change in progress, nor fail for want of a journal. */
export async function recoverIfIdle(task: Task): Promise<void> {
  let release: Release | undefined;
  try {
    release = tryLock();
    if (release) await recover(task);
  } catch (error) {
    task.warn(explain(error, journalFolder()));
  } finally {
    release?.();
  }
}
