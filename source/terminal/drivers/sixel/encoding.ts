// Sixel draws bands six pixels tall, one colour at a time: a character for each column, with a bit for each row.
import type { Size } from '../../../system/settings/values.js';
import type { Indexed } from './quantise.js';

export interface SixelPiece extends Size {
  left: number;
  top: number;
}

/** Memory that serves one band after another: each colour's patterns, and the characters that they come to. */
interface Room {
  bits: Uint8Array;
  text: Buffer;
}

/** Writes a pattern so many times, as `!12~` where that is shorter, and gives the new end. There are millions. */
function writeRun(text: Buffer, start: number, pattern: number, count: number): number {
  let at = start;
  if (count > 3) {
    text[at++] = 33;
    for (
      let unit = count < 10 ? 1 : count < 100 ? 10 : count < 1000 ? 100 : count < 10_000 ? 1000 : 10_000;
      unit > 0;
      unit = (unit / 10) | 0
    )
      text[at++] = 48 + (((count / unit) | 0) % 10);
  }
  for (let left = count > 3 ? 1 : count; left > 0; left--) text[at++] = 63 + pattern;
  return at;
}

function encodeBand(
  { indices, width: stride }: Indexed,
  piece: SixelPiece,
  top: number,
  { bits, text }: Room,
): string {
  const { width } = piece;
  const first = new Int32Array(256).fill(width);
  const last = new Int32Array(256).fill(-1);
  for (let row = 0; row < Math.min(6, piece.height - top); row++) {
    const start = (piece.top + top + row) * stride + piece.left;
    for (let x = 0; x < width; x++) {
      const colour = indices[start + x] ?? 0;
      bits[colour * width + x] = (bits[colour * width + x] ?? 0) | (1 << row);
      if (x < (first[colour] ?? 0)) first[colour] = x;
      if (x > (last[colour] ?? 0)) last[colour] = x;
    }
  }
  let length = 0;
  for (let colour = 0; colour < 256; colour++) {
    const [base, end = -1] = [colour * width, last[colour]];
    if (end < 0) continue;
    length += text.write(`${length > 0 ? '$' : ''}#${colour}`, length, 'latin1');
    let x = first[colour] ?? 0;
    length = writeRun(text, length, 0, x);
    while (x <= end) {
      const start = x;
      const pattern = bits[base + x] ?? 0;
      while (x <= end && bits[base + x] === pattern) x++;
      length = writeRun(text, length, pattern, x - start);
    }
    bits.fill(0, base, base + width);
  }
  return text.toString('latin1', 0, length);
}

export function encodePiece(picture: Indexed, piece: SixelPiece): string {
  const colours = picture.palette.map(
    (colour, index) => `#${index};2;${colour.map((value) => Math.round(value / 2.55)).join(';')}`,
  );
  const room = { bits: new Uint8Array(256 * piece.width), text: Buffer.alloc(256 * (piece.width + 5)) };
  const bands: string[] = [];
  for (let top = 0; top < piece.height; top += 6) bands.push(encodeBand(picture, piece, top, room));
  // The 1 leaves unpainted pixels as they are, so that the last band does not spill below the picture.
  return `\x1bP0;1;0q"1;1;${piece.width};${piece.height}${colours.join('')}${bands.join('-')}\x1b\\`;
}
