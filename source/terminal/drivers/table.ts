import type { Answers } from '../connection/probe.js';
import type { Span } from '../geometry.js';
import { type DriverName, cellSize } from './choice.js';
import type { Driver, Surface } from './driver.js';
import { iterm2 } from './iterm2.js';
import { kitty } from './kitty/kitty.js';
import { kittyPlaceholders } from './kitty/placeholders.js';
import { sixel } from './sixel/sixel.js';
import { paletteBlocks, trueColourBlocks } from './text/blocks.js';
import { shades } from './text/shades.js';

export const drivers: Record<DriverName, (surface: Surface) => Driver | undefined> = {
  kitty,
  'kitty placeholders': kittyPlaceholders,
  iterm2,
  sixel,
  blocks: trueColourBlocks,
  '256-colour blocks': paletteBlocks,
  shades,
  none: () => undefined,
};

export const surfaceOf = (answers: Answers, size: Span): Surface => ({
  cell: cellSize(answers, size),
  light: answers.background === 'light',
  tmux: answers.tmux ?? false,
  sixelColours: answers.sixelColours ?? 256,
});
