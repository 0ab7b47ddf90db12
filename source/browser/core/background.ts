import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Browser } from './feature.js';
import type { State } from './state.js';

/**
 * Loads what a view lacks, one thing at a time, for as long as `lacking` finds any. It is asked again after each, so
 * nothing is loaded for what the cursor has since left. `load` deals with its own failures.
 */
export function keepUp<Lack>(
  { store, activity }: Browser,
  lacking: (state: State) => Lack | undefined,
  load: (lack: Lack) => Promise<void>,
): void {
  let working = false;

  async function work(): Promise<void> {
    working = true;
    // Keys and frames go first.
    await nextTurn();
    for (let lack; await nextTurn(), (lack = lacking(store.state)) !== undefined;) await load(lack);
    working = false;
  }

  activity.busyWhile(() => working);
  store.subscribe(() => void (working || work()));
}
