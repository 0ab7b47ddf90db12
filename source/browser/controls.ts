// From what a person does to what the browser does.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { UserInput as Input } from '../terminal/full-screen.js';
import { perform } from './actions/perform.js';
import type { Browser } from './browser.js';
import { isLoading } from './state/current.js';

export function listen(browser: Browser): void {
  const { store, terminal, keymap, feed, jobs } = browser;
  /** The first keys of a binding such as `g g`. */
  let begun: string[] = [];
  let working = false;

  function press(name: string): void {
    const found = keymap.find([...begun, name], store.state) ?? keymap.find([name], store.state);
    begun = Array.isArray(found) ? found : [];
    if (!found) store.say(`${name} does nothing here; ${keymap.keyOf('help')} lists the keys`);
    else if (!Array.isArray(found)) perform(browser, found);
  }

  function handle(input: Input): void {
    const key = input.type === 'key' ? input.name : undefined;
    if (store.state.message) store.set({ message: undefined });
    if (key === 'ctrl-z') void terminal.suspend();
    else if (key === 'ctrl-c' && store.state.job) jobs.cancel();
    else if (key === 'ctrl-c') browser.end('SIGINT');
    else if (store.state.dialog) store.dispatch({ type: 'answer', input });
    else if (input.type === 'key') press(input.name);
    else if (input.type === 'click') store.dispatch({ type: 'click', spot: input });
    else if (input.type === 'wheel') store.dispatch({ type: 'wheel', spot: input, by: input.by });
  }

  /** Keys typed ahead are meant for the photos that are about to appear. Moving in the tree needs none of them. */
  function isEarly(input: Input): boolean {
    const { state } = store;
    const action = input.type === 'key' && !state.dialog ? keymap.find([input.name], state) : undefined;
    if (!action || Array.isArray(action) || action.name === 'quit') return false;
    return !state.tree || (isLoading(state) && (state.view !== 'tree' || action.group !== 'Move'));
  }

  async function work(): Promise<void> {
    if (working) return;
    working = true;
    for (let input; !browser.ended && (input = terminal.inputs.shift());) {
      if (isEarly(input)) await feed.catchUp();
      const hadDialog = store.state.dialog !== undefined;
      handle(input);
      // What an answer leads to begins on the next turn, and may be another question.
      if ((hadDialog || store.state.results?.chosen) && !store.state.dialog) await nextTurn();
      while (store.holding) {
        await store.holding;
        await nextTurn();
      }
    }
    working = false;
  }

  terminal.on('input', () => void work());
  void work();
}
