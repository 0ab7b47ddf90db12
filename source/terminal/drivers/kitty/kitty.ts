// Pictures that the terminal keeps, placed at the cursor.
import type { Spot } from '../../geometry.js';
import { asPng } from '../compress.js';
import { type Driver, type Surface, spanOf } from '../driver.js';
import { kittyCommand, kittyMemory, nextId } from './commands.js';

/** One picture may be on the screen twice, so each place has a number. */
const placeNumber = ({ left, top }: Spot): number => 1 + top * 10_000 + left;

export const kitty = (surface: Surface): Driver => ({
  dot: { width: 1, height: 1 },
  enlarges: true,
  async encode(pixels, size, thrifty) {
    const { id } = nextId();
    const span = spanOf(size, surface.cell);
    const memory = kittyMemory(surface, id, 'a=t', await asPng(pixels, thrifty));
    const enlarged = pixels.width < size.width ? `,c=${span.columns},r=${span.rows}` : '';
    return {
      ...span,
      size,
      memory,
      bytes: memory.upload.length,
      draw: (spot) => kittyCommand(surface, `a=p,i=${id},p=${placeNumber(spot)},C=1${enlarged}`),
      hide: (spot) => kittyCommand(surface, `a=d,d=i,i=${id},p=${placeNumber(spot)}`),
    };
  },
});
