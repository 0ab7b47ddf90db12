import type { Problem } from '../../system/errors.js';
import { nearest } from '../../system/text/nearest.js';
import { isKeyName } from '../../terminal/input/key-names.js';
import type { State } from '../state/state.js';
import { type Action, modeOf } from './action.js';

const arrows: Record<string, string> = { up: '↑', down: '↓', left: '←', right: '→' };

/** `g g` as `gg`, and `shift-left` as `shift-←`. */
export const keyLabel = (keys: string): string =>
  keys.replace(/\b(up|down|left|right)\b/g, (name) => arrows[name] ?? name).replace(/^(\S) (\S)$/, '$1$2');

/** Takes `Ctrl-R` for `ctrl-r`, and `gg` for `g g`. Undefined where it names no key. */
function readKeys(text: string): string | undefined {
  const keys = text
    .trim()
    .split(/\s+/)
    .map((key) => (key.length > 2 || /^F\d$|^Up$/.test(key) ? key.toLowerCase() : key));
  if (keys.every(isKeyName)) return keys.join(' ');
  return /^\S\S$/.test(text) ? text.split('').join(' ') : undefined;
}

type Hint = [keys: string, does: string];

const joined = (keys: string[]): string =>
  keys.length > 4
    ? [keys[0], keys.at(-1)].join('-')
    : keys.join(keys.every((key) => key.length === 1) ? '' : '/');

/** These must always work, so they can't be given to anything else. */
const reserved = ['ctrl-c', 'ctrl-z'];

/** The key table, with a person's own bindings laid over it. */
export class Keymap {
  readonly actions: Action[];
  /** What was wrong with the bindings. Those that are right still apply. */
  readonly problems: Problem[] = [];

  constructor(table: readonly Action[], bindings: Record<string, string[]>) {
    const own = table.flatMap((action) => {
      const keys =
        Object.hasOwn(bindings, action.name) && bindings[action.name]?.flatMap((text) => this.#read(text));
      return keys ? [{ ...action, keys }] : [];
    });
    const clashes = (action: Action, keys: string): boolean =>
      own.some(
        (other) =>
          other.modes.some((mode) => action.modes.includes(mode)) &&
          other.keys.some((taken) => `${keys} `.startsWith(`${taken} `) || taken.startsWith(`${keys} `)),
      );
    this.actions = table.map(
      (action) =>
        own.find(({ name }) => name === action.name) ?? {
          ...action,
          keys: action.keys.filter((keys) => !clashes(action, keys)),
        },
    );
    const names = table.map(({ name }) => name);
    for (const name of Object.keys(bindings).filter((each) => !names.includes(each))) {
      const guess = nearest(name, names);
      this.problems.push({
        cause: `the keys setting names "${name}", which is no action`,
        remedy: guess ? `The nearest is ${guess}` : 'Type : to see them all',
      });
    }
  }

  /** The action for these keys; or the keys again, if they are the start of a longer binding. */
  find(pressed: string[], state: State): Action | string[] | undefined {
    const keys = pressed.join(' ');
    const here = this.actions.filter(({ modes }) => modes.includes(modeOf(state)));
    const bound = (action: Action): boolean => action.keys.includes(keys);
    const begins = here.some((action) => action.keys.some((other) => other.startsWith(`${keys} `)));
    // An action of another mode is found too, so that it can say where it works.
    return here.find(bound) ?? (begins ? pressed : this.actions.find(bound));
  }

  /** How to do an action, for a message. */
  keyOf(name: string): string {
    const [keys] = this.actions.find((action) => action.name === name)?.keys ?? [];
    return keys ? keyLabel(keys) : `:${name}`;
  }

  /** The footer's keys and their words, as many as `fit`. */
  hints(state: State, fit: (hints: Hint[]) => boolean): Hint[] {
    const wordFor = ({ name, hint, changes, keys }: Action): string | undefined => {
      const word = keys.length === 0 || (changes && state.readOnly) ? undefined : hint?.[modeOf(state)];
      if (name === 'pick') return state.picking ? word : undefined;
      return word && name === 'quit' && state.picking ? 'print selection' : word;
    };
    // Actions that share a word share a hint: `←→ adjust`, `0-5 rate`.
    const sharing = new Map<string, Action[]>();
    for (const action of this.actions) {
      const word = wordFor(action);
      if (word) sharing.set(word, [...(sharing.get(word) ?? []), action]);
    }
    const hints = [...sharing].map(([word, all]): Hint => [
      joined(all.map(({ keys }) => keyLabel(keys[0] ?? ''))),
      word,
    ]);
    while (hints.length > 1 && !fit(hints)) {
      // The last three are the ways out, and to all the others.
      const spare = hints.findLastIndex(([, word]) => sharing.get(word)?.[0]?.spare);
      hints.splice(spare >= 0 ? spare : Math.max(0, hints.length - 4), 1);
    }
    return hints;
  }

  #read(text: string): string[] {
    const keys = readKeys(text);
    if (keys && !reserved.includes(keys)) return [keys];
    this.problems.push({
      cause: `the keys setting can't bind "${text}"`,
      remedy: 'Give a key such as R, ctrl-r, f5 or "g t", other than ctrl-c and ctrl-z',
    });
    return [];
  }
}
