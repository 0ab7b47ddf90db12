import { Failure, isAbort } from '../system/errors.js';
import { type FileResult, type Report, type Task, done, failed, skipped } from '../system/task.js';
import { type PastChange, history, nextOrder, nextToRedo, nextToUndo } from './journal/history.js';
import { Journal } from './journal/journal.js';
import { withTurn } from './journal/recover.js';
import { runUnits } from './journal/runner.js';

export { type PastChange, history, nextToRedo, nextToUndo };

/** `title` is that of the change, where there was one to take back or make again. */
export type UndoReport = Report & { title?: string };

function changeCalled(id: string): PastChange {
  const change = history().find((past) => past.id === id);
  if (!change)
    throw new Failure({ cause: `there is no change ${id}`, remedy: 'See them with tintype history' });
  return change;
}

async function reverse(
  change: PastChange | undefined,
  forward: boolean,
  task: Task,
  force?: boolean,
): Promise<UndoReport> {
  if (!change) return { change: null, files: [] };
  const journal = Journal.read(Number(change.id));
  const indexes = journal.units.flatMap(({ at, made, steps }, index) =>
    (forward ? made && at < steps.length : at > 0) ? index : [],
  );
  const files: FileResult[] = [];
  const finished = (index: number, error?: unknown): void => {
    const { path = '', outputs = [] } = journal.units[index] ?? {};
    files.push(
      isAbort(error)
        ? skipped(path, 'interrupted')
        : error
          ? failed(path, error)
          : done(path, forward ? outputs : []),
    );
    task.progress(forward ? 'Redoing' : 'Undoing', files.length, indexes.length);
  };
  if (!forward) indexes.reverse();
  if (task.dryRun || indexes.length === 0) {
    for (const index of indexes) finished(index);
  } else {
    const order = nextOrder();
    const outOfTurn = change.id !== (forward ? nextToRedo() : nextToUndo())?.id;
    await journal.open();
    try {
      await runUnits(journal, indexes, { forward, force, outOfTurn, signal: task.signal }, finished);
    } finally {
      journal.close(files.some(({ status }) => status === 'done') ? order : undefined);
    }
  }
  return { change: change.id, title: change.title, files: forward ? files : files.reverse() };
}

/** A file that has been changed since is left alone, unless `force` has it moved to the trash. */
export const undo = (id: string | undefined, task: Task, force?: boolean): Promise<UndoReport> =>
  withTurn(task, () => reverse(id === undefined ? nextToUndo() : changeCalled(id), false, task, force));

export const redo = (task: Task, id?: string, force?: boolean): Promise<UndoReport> =>
  withTurn(task, () => reverse(id === undefined ? nextToRedo() : changeCalled(id), true, task, force));
