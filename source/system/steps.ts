// Long work on the main thread, written once as a generator that yields wherever it may be put down for a moment.
import { setImmediate as nextTurn } from 'node:timers/promises';

export type Steps<Result> = Generator<undefined, Result, undefined>;

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

const turnMilliseconds = 8;

/** Leaves room for keys and signals between its turns. */
export async function inTurns<Result>(steps: Steps<Result>, signal?: AbortSignal): Promise<Result> {
  for (let pause = performance.now() + turnMilliseconds; ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() < pause) continue;
    await nextTurn();
    signal?.throwIfAborted();
    pause = performance.now() + turnMilliseconds;
  }
}
