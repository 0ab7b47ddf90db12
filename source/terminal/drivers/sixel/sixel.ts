import { JobThread } from '../../../system/workers.js';
import { type Driver, type Surface, screenPixels, spanOf } from '../driver.js';
import { removalIn } from '../kitty/commands.js';
import { bandHeight, largestPiece } from './pieces.js';
import type { SixelJob } from './sixel.worker.js';

const thread = new JobThread<SixelJob, Uint8Array>('sixel');

export function sixel(surface: Surface): Driver {
  const { cell, sixelColours, needs } = surface;
  const piecesAlong = Math.floor(Math.sqrt(needs.mostPictures));
  return {
    ...screenPixels,
    resolution({ width, height }) {
      const room = Math.ceil(height / cell.height) * cell.height;
      const tallest = needs.roundsSixelUp ? room - (room % bandHeight) : room;
      // A picture is made smaller rather than cut into more pieces than the terminal remembers.
      const piece = largestPiece(cell, needs);
      const scale = Math.min(
        1,
        (piecesAlong * piece.width) / width,
        Math.min(tallest, piecesAlong * piece.height) / height,
      );
      return screenPixels.resolution({ width: width * scale, height: height * scale });
    },
    mostPictures: needs.mostPictures,
    enlarges: false,
    async encode(pixels, _, thrifty) {
      const size = { width: pixels.width, height: pixels.height };
      // A copy, since the thread takes the memory over and the caller may still need it.
      const data = new Uint8Array(pixels.data);
      const colours = Math.max(2, Math.min(sixelColours, thrifty ? 96 : 256));
      const job = { ...size, data, cell, colours, dither: !thrifty, limits: needs };
      const sequence = Buffer.from((await thread.run(job, [data.buffer])).buffer);
      return {
        ...spanOf(size, cell),
        ...removalIn(surface),
        size,
        bytes: sequence.length,
        draw: () => sequence,
      };
    },
  };
}
