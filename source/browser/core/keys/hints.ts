// Which keys the footer shows.
import type { Mode, TableAction } from '../feature.js';
import { namesOf } from '../lookup.js';
import type { State } from '../state.js';
import { keyLabel } from './keymap.js';

type Hint = [keys: string, does: string];

const joined = (keys: string[]): string =>
  keys.length > 4
    ? [keys[0], keys.at(-1)].join('-')
    : keys.join(keys.every((key) => key.length === 1) ? '' : '/');

function wordFor({ name, hint, changes, keys }: TableAction, mode: Mode, state: State): string | undefined {
  if (keys.length === 0 || (changes && state.readOnly)) return undefined;
  const words = typeof hint === 'function' ? hint(state) : hint;
  return (
    mode.handles?.[name]?.hint ??
    namesOf(mode)
      .map((each) => words?.[each])
      .find(Boolean)
  );
}

/** As many as `fit`. */
export function hintsFor(
  actions: readonly TableAction[],
  mode: Mode,
  state: State,
  fit: (hints: Hint[]) => boolean,
): Hint[] {
  // Actions that share a word share a hint: `←→ adjust`, `0-5 rate`.
  const sharing = new Map<string, TableAction[]>();
  for (const action of actions) {
    const word = wordFor(action, mode, state);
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
