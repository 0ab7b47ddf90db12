import type { Settings } from '../../system/settings/table.js';
import type { Size } from '../../system/settings/values.js';
import type { Answers } from '../connection/probe.js';
import type { Span } from '../geometry.js';
import { type Needs, needsOf } from '../known/table.js';
import type { Surface } from './driver.js';

/** What the terminal has told of sizes, less what it is known to get wrong. */
export const sizesTold = (answers: Answers, needs: Needs): Pick<Answers, 'cell' | 'window'> =>
  needs.reportsCellInPoints
    ? { cell: answers.scaledCell }
    : { cell: answers.cell, window: answers.window ?? answers.sixelWindow };

/** A cell in screen pixels, if the terminal has given a size that can be believed. */
export function cellTold(answers: Answers, needs: Needs, { columns, rows }: Span): Size | undefined {
  const { cell, window } = sizesTold(answers, needs);
  const size = cell ?? {
    width: Math.floor((window?.width ?? 0) / columns),
    height: Math.floor((window?.height ?? 0) / rows),
  };
  return Object.values(size).every((side) => side >= 2 && side <= 200) ? size : undefined;
}

/** Twice as tall as wide is about right. */
const usualCell = { width: 10, height: 20 };

export function surfaceOf(
  blocks: Settings['blocks'],
  answers: Answers,
  size: Span,
  environment: NodeJS.ProcessEnv,
): Surface {
  const needs = needsOf(answers, environment);
  return {
    cell: cellTold(answers, needs, size) ?? usualCell,
    light: answers.background === 'light',
    tmux: answers.tmux !== undefined,
    sixelColours: answers.sixelColours ?? 256,
    needs: blocks === 'auto' ? needs : { ...needs, blocks },
  };
}
