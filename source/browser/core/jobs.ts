import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Problem, explain, isAbort } from '../../system/errors.js';
import type { Settings } from '../../system/settings/table.js';
import type { Task } from '../../system/task.js';
import type { Progress } from './state.js';
import type { Store } from './store.js';

/** A job that is over sooner never shows a progress line, and a longer one redraws it this often. */
const tickMilliseconds = 200;

/** Runs long work behind the progress line, one job after another, in the order asked for. */
export class Jobs {
  /** The changes made in this run, which can be undone without a question. */
  readonly changes = new Set<string>();
  readonly #store: Store;
  readonly #settings: Settings;
  #controller = new AbortController();
  #last: Promise<unknown> = Promise.resolve();
  #pending = 0;
  readonly #afterEach: (() => void)[] = [];
  readonly #scratches: Promise<unknown>[] = [];

  constructor(store: Store, settings: Settings) {
    this.#store = store;
    this.#settings = settings;
  }

  /** Resolves once all that has been asked for so far is done. */
  get finished(): Promise<unknown> {
    return this.#last;
  }

  get busy(): boolean {
    return this.#pending > 0;
  }

  afterEach(listener: () => void): void {
    this.#afterEach.push(listener);
  }

  /** Gives undefined where the job failed or was cancelled, and has said so. */
  run<Result>(doing: string, work: (task: Task) => Promise<Result>): Promise<Result | undefined> {
    const { signal } = this.#controller;
    this.#pending++;
    const result = this.#last.then(() => this.#attempt(doing, work, signal));
    this.#last = result;
    return result;
  }

  /** Gives some work a private folder that outlasts any one job, and is removed before the browser ends. */
  withScratch(work: (folder: string) => Promise<void>): Promise<void> {
    const working = import('../../system/files/scratch.js').then(({ withScratch }) => withScratch(work));
    this.#scratches.push(working);
    return working;
  }

  async tidied(): Promise<void> {
    await Promise.allSettled([this.#last, ...this.#scratches]);
  }

  /** Stops the job under way at its next file, and drops those that wait. */
  cancel(): void {
    this.#controller.abort();
    this.#controller = new AbortController();
    this.#store.say('Stopping…');
  }

  async #attempt<Result>(
    doing: string,
    work: (task: Task) => Promise<Result>,
    signal: AbortSignal,
  ): Promise<Result | undefined> {
    const store = this.#store;
    let job: Progress = { doing, done: 0 };
    const log = (problem: Problem): void => store.log(problem);
    const ticker = setInterval(() => store.set({ job }), tickMilliseconds);
    try {
      // What the key has changed on the screen is drawn first.
      await nextTurn();
      signal.throwIfAborted();
      return await work({
        settings: this.#settings,
        jobs: this.#settings.jobs,
        dryRun: false,
        library: store.state.root,
        signal,
        progress: (doing, done, total) => (job = { doing, done, total }),
        warn: log,
        fail: (problem) => store.complain(problem),
      });
    } catch (error) {
      if (isAbort(error)) store.say('Stopped');
      else store.complain(explain(error));
      return undefined;
    } finally {
      clearInterval(ticker);
      store.set({ job: undefined });
      this.#pending--;
      for (const listener of this.#afterEach) listener();
    }
  }
}
