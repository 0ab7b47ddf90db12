// Adds up the colour under each shape of a cell. There are some hundred thousand such sums in a picture.
import type { Pixels } from '../driver.js';
import type { Shape, ShapeSet } from './shapes.js';

/** A shape's sum is a few entries of the cell's summed-area table, each times a weight. */
function termsOf({ ink }: Pick<Shape, 'ink'>, { samples: { width, height } }: ShapeSet): [number, number][] {
  const weights = new Map<number, number>();
  const addCorner = (across: number, down: number, sign: number): void => {
    const [x, y] = [Math.round(across * width), Math.floor(down * height)];
    // A sextant ends partway through a row of samples.
    const part = down * height - y;
    for (const [row, weight] of [[y, 1 - part] as const, [y + 1, part] as const]) {
      const entry = (row * width + x - 1) * 3;
      if (x > 0 && row > 0) weights.set(entry, (weights.get(entry) ?? 0) + sign * weight);
    }
  };
  for (const [left, top, right, bottom] of ink) {
    addCorner(right, bottom, 1);
    addCorner(left, bottom, -1);
    addCorner(right, top, -1);
    addCorner(left, top, 1);
  }
  return [...weights]
    .filter(([, weight]) => Math.abs(weight) > 1e-9)
    .map(([entry, weight]) => [entry, weight / (width * height)]);
}

/** The part of a cell that a shape inks, from 0 to 1. */
export const areaOf = ({ ink }: Shape): number =>
  ink.reduce((sum, [left, top, right, bottom]) => sum + (right - left) * (bottom - top), 0);

/**
 * Gives a function for the cells of a picture. Its result holds red, green and blue for each shape's ink, and last
 * for the whole cell: the mean colour there, times the area. The next call overwrites it.
 */
export function summerFor(set: ShapeSet): (pixels: Pixels, column: number, row: number) => Float64Array {
  const { width, height } = set.samples;
  const terms = [...set.shapes, { ink: [[0, 0, 1, 1]] } satisfies Pick<Shape, 'ink'>].flatMap((shape, at) =>
    termsOf(shape, set).map(([entry, weight]) => ({ entry, weight, sum: at * 3 })),
  );
  // Typed arrays are read several times as quickly.
  const [entries, targets] = [
    Int32Array.from(terms, ({ entry }) => entry),
    Int32Array.from(terms, ({ sum }) => sum),
  ];
  const weights = Float64Array.from(terms, ({ weight }) => weight);
  const table = new Int32Array((height + 1) * width * 3);
  const sums = new Float64Array((set.shapes.length + 1) * 3);
  const above = width * 3;
  return ({ data, width: stride }, column, row) => {
    for (let y = 0, to = above; y < height; y++) {
      let red = 0;
      let green = 0;
      let blue = 0;
      for (
        let from = ((row * height + y) * stride + column * width) * 3, x = 0;
        x < width;
        x++, from += 3, to += 3
      ) {
        table[to] = (red += data[from] ?? 0) + (table[to - above] ?? 0);
        table[to + 1] = (green += data[from + 1] ?? 0) + (table[to + 1 - above] ?? 0);
        table[to + 2] = (blue += data[from + 2] ?? 0) + (table[to + 2 - above] ?? 0);
      }
    }
    sums.fill(0);
    for (let term = 0; term < weights.length; term++) {
      const entry = entries[term] ?? 0;
      const sum = targets[term] ?? 0;
      const weight = weights[term] ?? 0;
      sums[sum] = (sums[sum] ?? 0) + weight * (table[entry] ?? 0);
      sums[sum + 1] = (sums[sum + 1] ?? 0) + weight * (table[entry + 1] ?? 0);
      sums[sum + 2] = (sums[sum + 2] ?? 0) + weight * (table[entry + 2] ?? 0);
    }
    return sums;
  };
}
