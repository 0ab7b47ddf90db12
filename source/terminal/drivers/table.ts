import { blocksIn } from './blocks/blocks.js';
import { colours256, trueColour } from './blocks/palettes.js';
import type { DriverName } from './choice.js';
import type { Driver, Surface } from './driver.js';
import { iterm2 } from './iterm2.js';
import { kitty } from './kitty/kitty.js';
import { kittyPlaceholders } from './kitty/placeholders.js';
import { shades } from './shades.js';
import { sixel } from './sixel/sixel.js';

export const drivers: Record<DriverName, (surface: Surface) => Driver | undefined> = {
  kitty,
  'kitty placeholders': kittyPlaceholders,
  iterm2,
  sixel,
  blocks: blocksIn(trueColour),
  '256-colour blocks': blocksIn(colours256),
  shades,
  none: () => undefined,
};
