import type { Settings } from '../../system/settings/table.js';
import type { Size } from '../../system/settings/values.js';
import { type Answers, isKittyBefore } from '../connection/probe.js';
import type { Span } from '../geometry.js';

export type DriverName =
  'kitty' | 'kitty placeholders' | 'iterm2' | 'sixel' | 'blocks' | '256-colour blocks' | 'shades' | 'none';

/** How pictures will be drawn, and why. */
export interface Choice {
  driver: DriverName;
  reason: string;
  /** How to get better pictures, where there are better to be had. */
  advice?: string;
}

const hasPlaceholders = ({ name = '' }: Answers): boolean =>
  /^(kitty|ghostty)/i.test(name) && !isKittyBefore(28, name);

function blocksFor(answers: Answers, environment: NodeJS.ProcessEnv): DriverName {
  const trueColour =
    answers.trueColour === true ||
    // tmux itself brings colours down to what its terminal has.
    answers.tmux === true ||
    /^(truecolor|24bit)$/.test(environment['COLORTERM'] ?? '') ||
    /^(kitty|ghostty|iTerm2|WezTerm|foot|Konsole|VTE|xterm\.js)/i.test(answers.name ?? '');
  return trueColour ? 'blocks' : '256-colour blocks';
}

function realPictures(answers: Answers): Choice | undefined {
  const terminal = answers.name ?? 'the terminal';
  if (answers.kitty && hasPlaceholders(answers)) {
    return { driver: 'kitty placeholders', reason: `${terminal} has the kitty protocol, with placeholders` };
  }
  // Other pictures would not survive tmux's redrawing.
  if (answers.tmux) {
    if (!answers.sixel || !answers.sixelAroundTmux) return undefined;
    return { driver: 'sixel', reason: 'tmux and the terminal around it both draw sixel' };
  }
  if (/^(iTerm2|WezTerm)/i.test(terminal)) {
    return { driver: 'iterm2', reason: `${terminal} has the iTerm2 protocol, which sends the least` };
  }
  if (answers.kitty) return { driver: 'kitty', reason: `${terminal} has the kitty protocol` };
  return answers.sixel ? { driver: 'sixel', reason: `${terminal} draws sixel` } : undefined;
}

function whyBlocks(answers: Answers): Omit<Choice, 'driver'> {
  if (!answers.tmux) {
    return {
      reason: answers.complete ? 'the terminal offers no picture protocol' : 'the terminal did not answer',
      advice:
        'For sharp pictures use kitty, Ghostty, WezTerm, iTerm2, foot or Konsole, and ssh rather than mosh',
    };
  }
  return answers.name === undefined && !answers.kitty
    ? {
        reason: 'tmux does not let pictures through',
        advice: 'In kitty or Ghostty, put "set -g allow-passthrough on" in ~/.tmux.conf',
      }
    : {
        reason: `tmux can't carry the pictures of ${answers.name ?? 'this terminal'}`,
        advice: 'Leave tmux, or use it in Ghostty or kitty 0.28, or use tmux 3.4 in a terminal with sixel',
      };
}

export function chooseDriver(
  wanted: Settings['graphics'],
  answers: Answers,
  environment: NodeJS.ProcessEnv,
): Choice {
  const reason = 'asked for by --graphics or the graphics setting';
  if (wanted === 'blocks') return { driver: blocksFor(answers, environment), reason };
  if (wanted === 'kitty' && (answers.tmux || hasPlaceholders(answers))) {
    return { driver: 'kitty placeholders', reason };
  }
  if (wanted !== 'auto') return { driver: wanted, reason };
  const real = realPictures(answers);
  if (real) return real;
  return environment['NO_COLOR']
    ? { driver: 'shades', reason: 'NO_COLOR is set', advice: 'For pictures in colour, add --graphics blocks' }
    : { driver: blocksFor(answers, environment), ...whyBlocks(answers) };
}

/** A cell in screen pixels. Where the terminal won't say, twice as tall as wide is about right. */
export function cellSize({ cell, window }: Answers, { columns, rows }: Span): Size {
  const size = cell ?? {
    width: Math.floor((window?.width ?? 0) / columns),
    height: Math.floor((window?.height ?? 0) / rows),
  };
  const plausible = Object.values(size).every((side) => side >= 2 && side <= 200);
  return plausible ? size : { width: 10, height: 20 };
}
