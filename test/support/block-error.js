// How far a picture that is printed in blocks is from its photo, once it is painted back to pixels.
import xterm from '@xterm/headless';
import sharp from 'sharp';
import { paintBlock } from './block-characters.js';

/** Eighths and thirds both come to whole pixels. */
const cell = { width: 8, height: 24 };

/** `error` is the root of the mean squared difference, in levels of 255. */
export async function blockError(text, photo, columns) {
  const rows = text
    .trimEnd()
    .split('\n')
    .filter((line) => /[\u2580-\u259f\u{1fb00}-\u{1fb3b} ]/u.test(line)).length;
  const screen = new xterm.Terminal({
    cols: columns,
    rows: rows + 1,
    convertEol: true,
    allowProposedApi: true,
  });
  await new Promise((resolve) => screen.write(text, resolve));
  const width = columns * cell.width;
  const wanted = await sharp(photo)
    .autoOrient()
    .resize(width, rows * cell.height, { fit: 'fill' })
    .removeAlpha()
    .raw()
    .toBuffer();
  let squares = 0;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const painted = paintBlock(screen.buffer.active.getLine(row).getCell(column), cell);
      for (let at = 0; at < cell.width * cell.height; at++) {
        const [x, y] = [
          column * cell.width + (at % cell.width),
          row * cell.height + Math.floor(at / cell.width),
        ];
        for (let channel = 0; channel < 3; channel++)
          squares += (painted[at * 4 + channel] - wanted[(y * width + x) * 3 + channel]) ** 2;
      }
    }
  }
  return { rows, error: Math.sqrt(squares / wanted.length) };
}
