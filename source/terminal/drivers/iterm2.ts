// Inline pictures as iTerm2 defines them: https://iterm2.com/documentation-images.html
import type { Size } from '../../system/settings/values.js';
import { throughTmux } from '../connection/tmux.js';
import type { Span } from '../geometry.js';
import { asJpeg } from './compress.js';
import { type Driver, type Surface, nearestSpan, pixelsIn, screenPixels } from './driver.js';
import { removalIn } from './kitty/commands.js';

/** A picture may be made this much taller to fill its last row. Past that, it gives the row up. */
const unnoticedStretch = 1.07;

/**
 * A picture fills whole cells. Terminals disagree on what a pixel is on a dense display, and WezTerm would scale
 * to the width alone and spill into the next row.
 */
function wholeCells(size: Size, cell: Size): Span {
  const nearest = nearestSpan(size, cell);
  const rows = Math.max(
    1,
    Math.min(nearest.rows, Math.floor((unnoticedStretch * size.height) / cell.height)),
  );
  const stretch = (rows * cell.height) / size.height;
  const width = stretch * unnoticedStretch < 1 ? size.width * stretch : size.width;
  return { columns: nearestSpan({ ...size, width }, cell).columns, rows };
}

export function iterm2(surface: Surface): Driver {
  const { cell, tmux } = surface;
  return {
    ...screenPixels,
    resolution: (size) => pixelsIn(wholeCells(size, cell), cell),
    enlarges: true,
    async encode(pixels, size, thrifty) {
      const jpeg = await asJpeg(pixels, thrifty);
      const span = wholeCells(size, cell);
      const keys = `inline=1;size=${jpeg.length};width=${span.columns};height=${span.rows};preserveAspectRatio=0;doNotMoveCursor=1`;
      const sequence = `\x1b]1337;File=${keys}:${jpeg.toString('base64')}\x07`;
      return {
        ...span,
        ...removalIn(surface),
        size: pixelsIn(span, cell),
        bytes: sequence.length,
        draw: () => (tmux ? throughTmux(sequence) : sequence),
      };
    },
  };
}
