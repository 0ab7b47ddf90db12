// True-colour half blocks for ordinary output, by terminal-image. The browser draws its own, since it can't stop
// for this package to load, nor spend its time on every picture.
import { cellsOf } from '../../drawing/cells.js';
import { asPng } from '../compress.js';
import type { Driver } from '../driver.js';

/** Takes the place of a driver of half blocks. */
export const byTerminalImage = (own: Driver): Driver => ({
  ...own,
  async encode(pixels, size, thrifty) {
    // terminal-image draws nothing wider than it takes the window to be.
    if (pixels.width > (process.stdout.columns || 80)) return own.encode(pixels, size, thrifty);
    const [{ default: terminalImage }, { default: chalk }] = await Promise.all([
      import('terminal-image'),
      import('chalk'),
    ]);
    chalk.level = 3;
    const span = { columns: pixels.width, rows: pixels.height / 2 };
    const options = {
      width: span.columns,
      height: span.rows,
      preserveAspectRatio: false,
      preferNativeRender: false,
    };
    const text = await terminalImage.buffer(await asPng(pixels, false), options);
    return { ...span, size, lines: () => cellsOf(text), bytes: text.length };
  },
});
