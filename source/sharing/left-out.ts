import { failsIfUnreadable } from '../metadata/formats.js';
import { Failure, explain, reasonOf } from '../system/errors.js';
import { type FileResult, type Task, eachFile, skipped } from '../system/task.js';

/** Nothing is wrong with the photo, but it can't go where the rest are going. */
export class LeftOut extends Failure {}

const isLeftOut = (error: unknown, path: string): error is Failure =>
  error instanceof LeftOut ||
  (error instanceof Failure && error.problem.cause.includes('unsupported') && !failsIfUnreadable(path));

/** `eachFile`, where a photo that is left out is skipped with a warning. */
export function eachShared<Item extends { path: string }, Result = FileResult>(
  task: Task,
  activity: string,
  items: readonly Item[],
  work: (item: Item) => Promise<Result> | Result,
): Promise<(Result | FileResult)[]> {
  return eachFile(task, activity, items, async (item) => {
    try {
      return await work(item);
    } catch (error) {
      if (!isLeftOut(error, item.path)) throw error;
      task.warn(explain(error, item.path));
      return skipped(item.path, reasonOf(error.problem));
    }
  });
}

/** Parts what `eachShared` gives into the work that succeeded and the results of the rest. */
export function parted<Result extends object>(
  outcomes: readonly (Result | FileResult)[],
): [Result[], FileResult[]] {
  const isResult = (outcome: Result | FileResult): outcome is FileResult => 'status' in outcome;
  return [outcomes.filter((outcome): outcome is Result => !isResult(outcome)), outcomes.filter(isResult)];
}

/** Gives up a file that was to hold many photos, since every one of them failed or was left out. */
export class NothingToWrite extends Error {
  readonly #results: FileResult[];

  constructor(results: FileResult[]) {
    super('There is nothing to write');
    this.#results = results;
  }

  /** Any other error is thrown again. */
  static resultsOf(error: unknown): FileResult[] {
    if (error instanceof NothingToWrite) return error.#results;
    throw error;
  }
}
