import type { Problem } from '../../../system/errors.js';
import { nearest } from '../../../system/text/nearest.js';
import { isKeyName } from '../../../terminal/input/key-names.js';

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

/** Whether two bindings are the same, or one is the start of the other. */
export const overlap = (a: string, b: string): boolean =>
  `${a} `.startsWith(`${b} `) || b.startsWith(`${a} `);

/** These must always work, so they can't be given to anything else. */
const reserved = ['ctrl-c', 'ctrl-z'];

interface Bindable {
  name: string;
  keys: string[];
  /** The names of the modes in which it works. */
  worksIn: readonly string[];
}

/** The key table, with a person's own bindings laid over it. */
export class Keymap<Action extends Bindable> {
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
          other.worksIn.some((mode) => action.worksIn.includes(mode)) &&
          other.keys.some((taken) => overlap(keys, taken)),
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
  find(pressed: string[], mode: string): Action | string[] | undefined {
    const keys = pressed.join(' ');
    const here = this.actions.filter(({ worksIn }) => worksIn.includes(mode));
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
