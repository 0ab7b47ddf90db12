// Inline pictures as iTerm2 defines them: https://iterm2.com/documentation-images.html
import { throughTmux } from '../connection/tmux.js';
import { asJpeg } from './compress.js';
import { type Driver, type Surface, spanOf } from './driver.js';

export const iterm2 = ({ cell, tmux }: Surface): Driver => ({
  dot: { width: 1, height: 1 },
  enlarges: true,
  async encode(pixels, size, thrifty) {
    const jpeg = await asJpeg(pixels, thrifty);
    const span = spanOf(size, cell);
    // In cells, since terminals disagree on what a pixel is on a dense display.
    const keys = `inline=1;size=${jpeg.length};width=${span.columns};height=${span.rows};preserveAspectRatio=1;doNotMoveCursor=1`;
    const sequence = `\x1b]1337;File=${keys}:${jpeg.toString('base64')}\x07`;
    return { ...span, size, bytes: sequence.length, draw: () => (tmux ? throughTmux(sequence) : sequence) };
  },
});
