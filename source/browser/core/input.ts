// From what a person does to what the browser does.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { UserInput } from '../../terminal/full-screen.js';
import type { Browser, TableAction } from './feature.js';
import { perform } from './keys/perform.js';
import { activeModes, activeScreen } from './lookup.js';

export function listen(browser: Browser): void {
  const { features, store, terminal, keymap, jobs, activity } = browser;
  /** The first keys of a binding such as `g g`. */
  let begun: string[] = [];
  let working = false;
  let runningActions = 0;

  const find = (keys: string[]): TableAction | string[] | undefined =>
    keymap.find(keys, activeModes(features, store.state)[0].name);

  function press(name: string): void {
    const found = find([...begun, name]) ?? find([name]);
    begun = Array.isArray(found) ? found : [];
    if (!found) store.say(`${name} does nothing here; ${keymap.keyOf('help')} lists the keys`);
    else if (!Array.isArray(found)) {
      runningActions++;
      void perform(browser, found).then(() => runningActions--);
    }
  }

  function handle(input: UserInput): void {
    const key = input.type === 'key' ? input.name : undefined;
    const { click, wheel } = activeScreen(features, store.state);
    if (store.state.message) store.set({ message: undefined });
    if (key === 'ctrl-z') void terminal.suspend();
    else if (key === 'ctrl-c' && store.state.job) jobs.cancel();
    else if (key === 'ctrl-c') browser.end('SIGINT');
    else if (store.state.dialog) store.answer(input);
    else if (input.type === 'key') press(input.name);
    else if (input.type === 'click' && click) store.update((state) => click(state, input));
    else if (input.type === 'wheel' && wheel) store.update((state) => wheel(state, input, input.by));
  }

  function waitsBefore(input: UserInput): Promise<void>[] {
    const action = input.type === 'key' && !store.state.dialog ? find([input.name]) : undefined;
    if (!action || Array.isArray(action)) return [];
    return features.flatMap(({ beforeKey }) => beforeKey?.(browser, action) ?? []);
  }

  async function work(): Promise<void> {
    if (working) return;
    working = true;
    for (let input; !browser.ended && (input = terminal.inputs.shift());) {
      for (const wait of waitsBefore(input)) await wait;
      const hadDialog = store.state.dialog !== undefined;
      handle(input);
      // What an answer leads to begins on the next turn, and may be another question.
      if (hadDialog && !store.state.dialog) await nextTurn();
      while (store.holding) {
        await store.holding;
        await nextTurn();
      }
    }
    working = false;
  }

  activity.busyWhile(() => working || (runningActions > 0 && !store.waitsForPerson));
  terminal.on('input', () => void work());
  terminal.on('idleQuery', () => void activity.idle().then(() => terminal.sayIdle()));
  void work();
}
