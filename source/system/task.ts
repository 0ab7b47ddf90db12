import pMap from 'p-map';
import { type Problem, explain, isAbort, reasonOf } from './errors.js';
import type { Settings } from './settings/table.js';

/** What every long operation is given, by a command and by the browser alike. */
export interface Task {
  settings: Settings;
  /** How many photos to work on at once. */
  jobs: number;
  /** Say what would be done, and write nothing. */
  dryRun: boolean;
  /** The library named outright, which beats the setting. */
  library?: string;
  signal: AbortSignal;
  /** `activity` is a word such as "Rotating". `total` is left out while it is unknown. */
  progress: (activity: string, done: number, total?: number) => void;
  /** Worth knowing, but no failure. */
  warn: (problem: Problem) => void;
  /** Something failed that no report will list; the rest goes on. */
  fail: (problem: Problem) => void;
}

/** What undo does to a file. `null` is the trash, and the same path twice is a change of version. */
export interface FileMove {
  from: string | null;
  to: string | null;
}

export interface FileResult {
  path: string;
  status: 'done' | 'skipped' | 'failed';
  outputs: string[];
  reason: string | null;
  /** A date or a size that is changed, as people write it. */
  before?: string;
  after?: string;
  moves?: FileMove[];
  /** What is deleted with it. */
  companions?: string[];
  /** It was left out, or left behind, and must be named however many others were. */
  mustBeNamed?: true;
}

/** The outcome of anything that changes or makes files. `change` is the id for undo. */
export interface Report {
  change: string | null;
  files: FileResult[];
  /** Files that went to the trash to make way for outputs, and why. */
  trashed?: { path: string; reason: string }[];
  /** Where a trash that the change used has grown large: the folder that it is for, and its size. */
  largeTrash?: { folder: string; bytes: number };
}

export const done = (path: string, outputs: string[], reason: string | null = null): FileResult => ({
  path,
  status: 'done',
  outputs,
  reason,
});

export const skipped = (path: string, reason: string, outputs: string[] = []): FileResult => ({
  path,
  status: 'skipped',
  outputs,
  reason,
});

export const leftOut = (path: string, reason: string, outputs: string[] = []): FileResult => ({
  ...skipped(path, reason, outputs),
  mustBeNamed: true,
});

export function failed(path: string, error: unknown): FileResult {
  const problem = explain(error, path);
  const elsewhere = problem.path === path ? '' : `${problem.path ?? ''}: `;
  return { path, status: 'failed', outputs: [], reason: elsewhere + reasonOf(problem) };
}

/**
 * Works through items side by side, with progress. A failure becomes that item's result and the rest go on.
 * Once the task is cancelled, what was started is finished and the remainder is skipped.
 */
export function eachFile<Item extends { path: string }, Result = FileResult>(
  task: Task,
  activity: string,
  items: readonly Item[],
  work: (item: Item) => Promise<Result> | Result,
): Promise<(Result | FileResult)[]> {
  let finished = 0;
  task.progress(activity, 0, items.length);
  const attempt = async (item: Item): Promise<Result | FileResult> => {
    try {
      task.signal.throwIfAborted();
      return await work(item);
    } catch (error) {
      return isAbort(error) ? skipped(item.path, 'interrupted') : failed(item.path, error);
    } finally {
      task.progress(activity, ++finished, items.length);
    }
  };
  return pMap(items, attempt, { concurrency: task.jobs });
}
