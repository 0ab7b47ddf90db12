import type { Settings } from '../../system/settings/table.js';
import type { Answers } from '../connection/probe.js';
import { type Needs, needsOf, rowsFor } from '../known/table.js';
import { sizesTold } from './surface.js';

export type DriverName =
  'kitty' | 'kitty placeholders' | 'iterm2' | 'sixel' | 'blocks' | '256-colour blocks' | 'shades' | 'none';

/** How pictures will be drawn, and why. */
export interface Choice {
  driver: DriverName;
  reason: string;
  /** How to get better pictures, where there are better to be had. */
  advice?: string;
}

function blocksFor(answers: Answers, needs: Needs, { COLORTERM = '' }: NodeJS.ProcessEnv): DriverName {
  const trueColour =
    answers.tmuxClient?.trueColour ??
    needs.trueColour ??
    answers.trueColour ??
    /^(truecolor|24bit)$/.test(COLORTERM);
  return trueColour ? 'blocks' : '256-colour blocks';
}

function picturesInTmux(answers: Answers, needs: Needs): Choice | undefined {
  // Other pictures would not survive tmux's redrawing.
  if (answers.kitty && needs.placeholders) {
    return {
      driver: 'kitty placeholders',
      reason: 'tmux lets the kitty protocol through, with placeholders',
    };
  }
  // tmux offers sixel if it was built with it, whether or not the terminal around it can.
  const drawsSixel = answers.sixel && (answers.tmuxClient ?? answers.aroundTmux)?.sixel;
  return drawsSixel
    ? { driver: 'sixel', reason: 'tmux and the terminal around it both draw sixel' }
    : undefined;
}

function pictures(answers: Answers, needs: Needs): Choice | undefined {
  const terminal = answers.name ?? 'the terminal';
  if (answers.kitty && needs.placeholders) {
    return { driver: 'kitty placeholders', reason: `${terminal} has the kitty protocol, with placeholders` };
  }
  if (needs.iterm2 === 'always' || (needs.iterm2 === 'with sixel' && answers.sixel)) {
    return { driver: 'iterm2', reason: `${terminal} has the iTerm2 protocol, which sends the least` };
  }
  if (answers.kitty) return { driver: 'kitty', reason: `${terminal} has the kitty protocol` };
  // Nothing scales a sixel picture, so with a wrong guess at the size of a cell it would cover the text.
  const { cell, window } = sizesTold(answers, needs);
  return answers.sixel && (cell ?? window)
    ? { driver: 'sixel', reason: `${terminal} draws sixel` }
    : undefined;
}

const toConfigure = (line: string): string => `put "${line}" in ~/.tmux.conf`;

function whyBlocksInTmux({ name, tmuxClient, aroundTmux }: Answers, needs: Needs): Omit<Choice, 'driver'> {
  if (!aroundTmux && (needs.placeholders || !tmuxClient)) {
    const start = needs.placeholders ? 'For sharp pictures' : 'In kitty or Ghostty';
    return {
      reason: 'tmux does not let pictures through',
      advice: `${start}, ${toConfigure('set -g allow-passthrough on')}, and run tmux source ~/.tmux.conf`,
    };
  }
  const sharp = 'For sharp pictures, use tmux in Ghostty or kitty 0.28, or tmux 3.4 in a terminal with sixel';
  const colours = `If the terminal has true colour, ${toConfigure('set -as terminal-features ,*:RGB')}, and start tmux afresh`;
  return {
    reason: `tmux can't carry pictures to ${name ?? tmuxClient?.name ?? 'this terminal'}`,
    advice: tmuxClient?.trueColour === false ? `${colours}. ${sharp}` : sharp,
  };
}

function whyBlocks(answers: Answers, needs: Needs, environment: NodeJS.ProcessEnv): Omit<Choice, 'driver'> {
  if (answers.tmux) return whyBlocksInTmux(answers, needs);
  const known = rowsFor(answers, environment).findLast(({ advice }) => advice);
  const advice = known?.advice ?? 'For sharp pictures, use kitty, Ghostty, WezTerm, iTerm2, foot or Konsole';
  if (known && !needs.carriesPictures) return { reason: known.reason, advice };
  if (answers.sixel)
    return { reason: 'the terminal has sixel, but does not tell the size of its cells', advice };
  return {
    reason: answers.complete ? 'the terminal offers no picture protocol' : 'the terminal did not answer',
    advice,
  };
}

export function chooseDriver(
  wanted: Settings['graphics'],
  answers: Answers,
  environment: NodeJS.ProcessEnv,
): Choice {
  const needs = needsOf(answers, environment);
  const reason = 'asked for by --graphics or the graphics setting';
  if (wanted === 'blocks') return { driver: blocksFor(answers, needs, environment), reason };
  if (wanted === 'kitty' && (answers.tmux || needs.placeholders))
    return { driver: 'kitty placeholders', reason };
  if (wanted !== 'auto') return { driver: wanted, reason };
  const sharp = needs.carriesPictures && (answers.tmux ? picturesInTmux : pictures)(answers, needs);
  if (sharp) return sharp;
  return environment['NO_COLOR']
    ? { driver: 'shades', reason: 'NO_COLOR is set', advice: 'For pictures in colour, add --graphics blocks' }
    : { driver: blocksFor(answers, needs, environment), ...whyBlocks(answers, needs, environment) };
}
