// The characters that split a cell in two: a part in the colour of the ink, and the rest in that of the paper.
import type { Size } from '../../../system/settings/values.js';
import type { Needs } from '../../known/table.js';

/** In parts of a cell, from 0 to 1. */
type Rectangle = [left: number, top: number, right: number, bottom: number];

export interface Shape {
  text: string;
  /** The character that inks the other part instead, if there is one. */
  opposite?: string;
  ink: Rectangle[];
}

export interface ShapeSet {
  /** How many pixels of a picture are weighed for each cell. */
  samples: Size;
  shapes: Shape[];
}

/** Every way to split a grid of two columns. Each bit of a number inks one part, in reading order. */
function splitsOf(rows: number, textOf: (bits: number) => string): Shape[] {
  const parts = Array.from({ length: rows * 2 }, (_, at): Rectangle => {
    const [column, row] = [at % 2, at >> 1];
    return [column / 2, row / rows, (column + 1) / 2, (row + 1) / rows];
  });
  const all = 2 ** parts.length - 1;
  return Array.from({ length: all >> 1 }, (_, at) => ({
    text: textOf(at + 1),
    opposite: textOf(all - at - 1),
    ink: parts.filter((_, bit) => (at + 1) & (1 << bit)),
  }));
}

const quadrants = splitsOf(2, (bits) => ' ▘▝▀▖▌▞▛▗▚▐▜▄▙▟'.charAt(bits));

/** Unicode has the left and right halves already, so it leaves them out of the sextants. */
const sextants = splitsOf(3, (bits) =>
  String.fromCodePoint(0x1fb00 + bits - 1 - Number(bits > 21) - Number(bits > 42)),
).filter((_, at) => at + 1 !== 21);

const eighths = [1, 2, 3, 5, 6, 7].flatMap((count): Shape[] => [
  { text: ' ▁▂▃▄▅▆▇'.charAt(count), ink: [[0, 1 - count / 8, 1, 1]] },
  { text: ' ▏▎▍▌▋▊▉'.charAt(count), ink: [[0, 0, count / 8, 1]] },
]);

const fine = { width: 8, height: 8 };

export const shapeSets: Record<Needs['blocks'], ShapeSet> = {
  half: { samples: { width: 1, height: 2 }, shapes: [{ text: '▀', opposite: '▄', ink: [[0, 0, 1, 0.5]] }] },
  eighths: { samples: fine, shapes: [...quadrants, ...eighths] },
  sextants: { samples: fine, shapes: [...quadrants, ...eighths, ...sextants] },
};
