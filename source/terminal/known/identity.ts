// Which terminal it is. Most say so when asked, and the rest are told by the numbers of their model.
import type { Answers } from '../connection/probe.js';

export interface Identity {
  name: string;
  /** `0.26.5`, `3.3a`, `20240203`. */
  version: string;
}

/** Secondary device attributes, with the version where they hold one. */
const models: [RegExp, string][] = [
  [/^83;(\d+)/, 'screen'],
  [/^6[15];(\d{4,});1$/, 'VTE'],
  [/^0;(\d{4,});1$/, 'Alacritty'],
  [/^0;276;0$/, 'xterm.js'],
  [/^0;10;1$/, 'Windows Terminal'],
  [/^1;10;0$/, 'mosh'],
];

/** These tell 0.70.6 as 7006. Alacritty tells the version of a library of its own. */
function identity(name: string, told: string): Identity {
  if (!/^(VTE|screen|Zellij|Alacritty)$/.test(name) || !/^\d+$/.test(told)) return { name, version: told };
  const version = [10_000, 100, 1].map((place) => Math.floor(Number(told) / place) % 100).join('.');
  return { name, version: name === 'Alacritty' ? `(library ${version})` : version };
}

/** Reads `kitty(0.26.5)` and `tmux 3.3a`. */
function named(text: string): Identity {
  const [, name = text, version = ''] = /^(.+?)[ (](?:v|next-)?(\d[^ )]*)/.exec(text) ?? [];
  return identity(name, version);
}

function byModel(model = ''): Identity | undefined {
  const [pattern, name] = models.find(([each]) => each.test(model)) ?? [];
  return name ? identity(name, pattern?.exec(model)?.[1] ?? '') : undefined;
}

/** All that is known to stand between the program and the eye, from the outside in. */
export function identitiesOf(answers: Answers, environment: NodeJS.ProcessEnv): Identity[] {
  const { tmux, model, name = answers.tmuxClient?.name } = answers;
  if (tmux) return [name, tmux].flatMap((text) => (text ? [named(text)] : []));
  const modelled = byModel(model);
  // screen may hand the question of its name on to the terminal around it.
  if (name && modelled?.name !== 'screen') return [named(name)];
  if (modelled) return [modelled];
  if (environment['STY']) return [{ name: 'screen', version: '' }];
  return environment['TERM'] === 'linux' ? [{ name: 'Linux console', version: '' }] : [];
}

const numbersIn = (version: string): number[] => version.match(/\d+/g)?.map(Number) ?? [];

/** A version that is not told counts as the oldest. */
export function isBefore(version: string, other: string): boolean {
  const numbers = numbersIn(version);
  const steps = numbersIn(other).map((number, at) => (numbers[at] ?? 0) - number);
  return (steps.find((step) => step !== 0) ?? 0) < 0;
}
