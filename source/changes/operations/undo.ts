import { dirname } from 'node:path';
import { isSidecarName, isXmpName } from '../../library/scan/records.js';
import { Failure, explain, isAbort } from '../../system/errors.js';
import { exists, isFolder } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import {
  type FileMove,
  type FileResult,
  type Report,
  type Task,
  done,
  failed,
  skipped,
} from '../../system/task.js';
import { DryRun, stepsAhead } from '../journal/dry-run.js';
import {
  type PastChange,
  changesInEffect,
  history,
  nextOrder,
  nextToRedo,
  nextToUndo,
} from '../journal/history.js';
import { Journal, type UnitState } from '../journal/journal.js';
import { withLock } from '../journal/recover.js';
import { runUnits } from '../journal/runner.js';
import { carryOriginals } from '../originals/carry.js';
import { isInTrash } from '../steps/obstacles.js';
import { type Step, renamingPath } from '../steps/steps.js';

export { type PastChange, history, nextToRedo, nextToUndo };

export interface UndoReport extends Report {
  /** That of the change, where there was one to take back or make again. */
  title?: string;
  /** After an undo that failed: the change before it, which is undone only when asked for by its id. */
  earlier?: PastChange;
}

function changeCalled(id: string): PastChange {
  const change = history().find((past) => past.id === id);
  if (!change)
    throw new Failure({ cause: `there is no change ${id}`, remedy: 'See them with tintype history' });
  return change;
}

function journalOf({ id, unrecorded }: PastChange): Journal {
  if (!unrecorded) return Journal.read(Number(id));
  throw new Failure({
    cause: `change ${id} deleted photos while the journal's disk was full, so it is not on record`,
    remedy:
      'Bring them back with tintype trash --restore, or undo an earlier change by its id in tintype history',
  });
}

/** The units that there is anything to do for, by their numbers, in the order in which to take them. */
function unitsToRun({ units }: Journal, forward: boolean): [number, UnitState][] {
  const wanted = [...units.entries()].filter(([, { at, made, steps }]) =>
    forward ? made && at < steps.length : at > 0,
  );
  return forward ? wanted : wanted.reverse();
}

/** What becomes of each file. A name that is only passed through is left out. */
function movesOf(steps: readonly Step[]): FileMove[] {
  const outside = (path: string): string | null => (isInTrash(path) ? null : path);
  return steps.flatMap((step, index): FileMove[] => {
    if (step.kind === 'swap') return [{ from: step.path, to: step.path }];
    if (step.kind !== 'move' || step.to === renamingPath(step.from)) return [];
    const before = steps[index - 1];
    const from = before?.kind === 'move' && before.to === step.from ? before.from : step.from;
    return [{ from: outside(from), to: outside(step.to) }];
  });
}

/** A copy or an import is known by the file that it made, since undo does nothing to its source. */
function subjectOfUnit({ path, outputs: [first], steps }: UnitState, forward: boolean): string {
  const isMade = steps.some(
    (step) => step.kind === 'move' && step.to === first && /-undone$/.test(dirname(step.from)),
  );
  return !forward && first && isMade && !(isXmpName(first) && !isXmpName(path)) ? first : path;
}

/** An edited photo may be about to leave the store that has its original. */
async function carryOriginalsFor(steps: readonly Step[], task: Task): Promise<void> {
  for (const step of steps) {
    if (step.kind !== 'move' || isInTrash(step.to) || isSidecarName(step.to) || !exists(step.from)) continue;
    const item = { path: step.from, isAlbum: isFolder(step.from), files: [step.from] };
    await carryOriginals(item, dirname(step.to), task).catch((error: unknown) =>
      task.warn(explain(error, step.from)),
    );
  }
}

async function reverse(
  change: PastChange | undefined,
  forward: boolean,
  task: Task,
  force?: boolean,
): Promise<UndoReport> {
  if (!change) return { change: null, files: [] };
  const journal = journalOf(change);
  const units = unitsToRun(journal, forward);
  const results = new Map<number, FileResult>();
  const simulation = new DryRun();
  for (const [index, unit] of units) {
    const path = subjectOfUnit(unit, forward);
    try {
      simulation.simulate(unit, forward, force);
      results.set(index, {
        ...done(path, forward ? unit.outputs : []),
        moves: movesOf(stepsAhead(unit, forward)),
      });
    } catch (error) {
      results.set(index, failed(path, error));
    }
  }
  const possible = units.flatMap(([index]) => (results.get(index)?.status === 'done' ? index : []));
  if (!task.dryRun && possible.length > 0) {
    await carryOriginalsFor(
      units.flatMap(([index, unit]) =>
        results.get(index)?.status === 'done' ? stepsAhead(unit, forward) : [],
      ),
      task,
    );
    const order = nextOrder();
    let count = 0;
    let isChanged = false as boolean;
    const finished = (index: number, error?: unknown): void => {
      const path = results.get(index)?.path ?? '';
      if (error) results.set(index, isAbort(error) ? skipped(path, 'interrupted') : failed(path, error));
      else isChanged = true;
      task.progress(forward ? 'Redoing' : 'Undoing', ++count, possible.length);
    };
    await journal.open();
    try {
      await runUnits(journal, possible, { forward, force, signal: task.signal, warn: task.warn }, finished);
    } finally {
      journal.close(isChanged ? order : undefined);
    }
  }
  const files = forward ? [...results.values()] : [...results.values()].reverse();
  const isStuck = !forward && files.some(({ status }) => status === 'failed');
  const inEffect = isStuck ? changesInEffect() : [];
  const earlier = inEffect[inEffect.findIndex(({ id }) => id === change.id) + 1];
  return { change: change.id, title: change.title, files, earlier };
}

/** `--library` shows which library is meant, and one journal serves them all. */
function latestFor({ library }: Task): PastChange | undefined {
  const change = nextToUndo();
  const other = change?.library;
  const identities = new Identities();
  if (!library || !other || identities.isWithin(library, other) || identities.isWithin(other, library))
    return change;
  throw new Failure({
    cause: `the latest change (${change.title}) was made to another library, ${other}`,
    remedy: 'Name the change by its id, from tintype history',
  });
}

/**
 * Without an id it takes the latest change that is in effect, and never passes over one that it can't undo. A file
 * that has been changed since is left alone, unless `force` has it moved.
 */
export const undo = (id: string | undefined, task: Task, force?: boolean): Promise<UndoReport> =>
  withLock(task, () => reverse(id === undefined ? latestFor(task) : changeCalled(id), false, task, force));

export const redo = (task: Task, id?: string, force?: boolean): Promise<UndoReport> =>
  withLock(task, () => reverse(id === undefined ? nextToRedo() : changeCalled(id), true, task, force));

/** So many photos are looked for in all, which keeps a long history quick. */
const mostUnitsChecked = 20_000;

/** By id, why a change could not be undone now, even once all those after it had been. Only recent ones are checked. */
export function changesOutOfReach(): Map<string, string> {
  const reasons = new Map<string, string>();
  const simulation = new DryRun();
  let checked = 0;
  const note = (id: string, attempt: () => void): void => {
    try {
      attempt();
    } catch (error) {
      const { path, cause } = explain(error);
      if (!reasons.has(id)) reasons.set(id, path ? `${path}: ${cause}` : cause);
    }
  };
  for (const change of changesInEffect()) {
    if (checked > mostUnitsChecked) break;
    note(change.id, () => {
      const units = unitsToRun(journalOf(change), false);
      checked += units.length;
      for (const [, unit] of units) note(change.id, () => simulation.simulate(unit, false));
    });
  }
  return reasons;
}
