// Pictures that the terminal keeps, placed at the cursor.
import type { Spot } from '../../geometry.js';
import { asPng } from '../compress.js';
import { type Driver, type Surface, screenPixels, spanOf } from '../driver.js';
import { base64Length, idOf, kittyCommand, kittyMemory } from './commands.js';

/** One picture may be on the screen twice, so each place has a number. */
const placeOf = ({ left, top }: Spot, slot: number): string =>
  `i=${idOf(slot).id},p=${1 + top * 10_000 + left}`;

export const kitty = (surface: Surface): Driver => ({
  ...screenPixels,
  enlarges: true,
  async encode(pixels, size, thrifty) {
    const span = spanOf(size, surface.cell);
    const png = await asPng(pixels, thrifty);
    const enlarged = pixels.width < size.width ? `,c=${span.columns},r=${span.rows}` : '';
    return {
      ...span,
      size,
      memory: kittyMemory(surface, 'a=t', png),
      bytes: base64Length(png),
      draw: (spot, slot) => kittyCommand(surface, `a=p,${placeOf(spot, slot)},C=1${enlarged}`),
      hide: (spot, slot) => kittyCommand(surface, `a=d,d=i,${placeOf(spot, slot)}`),
    };
  },
});
