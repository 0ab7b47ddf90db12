// Mistakes in the table of features that types can't catch. The build stops at one.
import { nearest } from '../../system/text/nearest.js';
import { isKeyName } from '../../terminal/input/key-names.js';
import type { Feature, Mode, TableAction } from './feature.js';
import { overlap } from './keys/keymap.js';
import { actionsInTableOrder, allModes, namesOf } from './lookup.js';

function* unknownNames(
  user: string,
  used: readonly string[],
  kind: string,
  known: readonly string[],
): Generator<string> {
  for (const name of used.filter((each) => !known.includes(each))) {
    const guess = nearest(name, known);
    yield `"${user}" names "${name}", which is no ${kind} in the table.${guess ? ` The nearest is "${guess}".` : ''}`;
  }
}

function* clashes(actions: readonly TableAction[], mode: Mode): Generator<string> {
  const bindings = actions
    .filter(({ worksIn }) => worksIn.includes(mode.name))
    .flatMap(({ name, keys }) => keys.map((each) => ({ name, keys: each })));
  for (const [index, { name, keys }] of bindings.entries()) {
    const other = bindings.slice(0, index).find((each) => overlap(each.keys, keys));
    if (other)
      yield `The keys "${other.keys}" of "${other.name}" and "${keys}" of "${name}" clash ${mode.where}.`;
  }
}

function* mistakesIn(features: readonly Feature[]): Generator<string> {
  const [actions, modes] = [actionsInTableOrder(features), allModes(features)];
  const modeNames = modes.flatMap(namesOf);
  const names = actions.map(({ name }) => name);
  for (const [index, { name, keys, modes: wanted, hint = {} }] of actions.entries()) {
    if (names.indexOf(name) < index) yield `Two actions are called "${name}".`;
    yield* unknownNames(name, [...wanted, ...Object.keys(hint)], 'mode', modeNames);
    for (const each of keys.filter((binding) => !binding.split(' ').every(isKeyName)))
      yield `"${name}" has "${each}", which is no key. Write keys as R, ctrl-r, f5 or, one after another, "g t".`;
  }
  for (const mode of modes) {
    yield* unknownNames(mode.name, Object.keys(mode.handles ?? {}), 'action', names);
    yield* clashes(actions, mode);
  }
}

export function refuseMistakes(features: readonly Feature[]): void {
  const [mistake] = mistakesIn(features);
  if (mistake) throw new Error(mistake);
}
