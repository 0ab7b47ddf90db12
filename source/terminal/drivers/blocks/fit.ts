// Chooses each cell's character and two colours: those that leave the least error, counting the bytes that it
// takes to change a colour as error too.
import type { Pixels } from '../driver.js';
import type { Palette } from './palettes.js';
import type { ShapeSet } from './shapes.js';
import { areaOf, summerFor } from './sums.js';

/** A colour that has not been set yet is -1. */
export interface Block {
  text: string;
  ink: number;
  paper: number;
}

/** In squared levels, summed over red, green and blue. A step of two levels in each is not worth a new colour. */
const errorPerByte = 0.8;

/** One of the two parts that a shape makes of a cell. */
class Part {
  area = 1;
  red = 0;
  green = 0;
  blue = 0;

  /** Takes the colour as a sum over the area. */
  set(area: number, red: number, green: number, blue: number): void {
    this.area = area;
    this.red = red;
    this.green = green;
    this.blue = blue;
  }

  /** The squared error of painting it in a colour, less an amount that no choice changes. */
  errorIn(colour: number): number {
    if (colour < 0) return Infinity;
    const r = colour >> 16;
    const g = (colour >> 8) & 255;
    const b = colour & 255;
    return this.area * (r * r + g * g + b * b) - 2 * (r * this.red + g * this.green + b * this.blue);
  }

  /** The same for its own mean colour, which no other can beat. */
  get leastError(): number {
    return -(this.red * this.red + this.green * this.green + this.blue * this.blue) / this.area;
  }

  nearestIn(palette: Palette): number {
    return palette.nearest(this.red / this.area, this.green / this.area, this.blue / this.area);
  }
}

/** Gives a function that fits one row of a picture's cells. */
export function fitterFor(set: ShapeSet, palette: Palette): (pixels: Pixels, row: number) => Block[] {
  const sumsOf = summerFor(set);
  const shapes = set.shapes.map((shape, at) => ({ ...shape, area: areaOf(shape), at: at * 3 }));
  const [whole, inside, outside] = [new Part(), new Part(), new Part()];
  const change = palette.bytes * errorPerByte;
  let before: Block;
  let best: Block;
  let least = Infinity;

  /** Each part takes a colour of its own, or keeps that of the cell before. Without `inked`, it is all paper. */
  function consider(text: string, inked: Part | undefined, rest: Part): void {
    const ink = inked ? inked.nearestIn(palette) : before.ink;
    const paper = rest.nearestIn(palette);
    const newInk = inked ? inked.errorIn(ink) + change : 0;
    const oldInk = inked ? inked.errorIn(before.ink) : 0;
    const newPaper = rest.errorIn(paper) + change;
    const oldPaper = rest.errorIn(before.paper);
    const error = Math.min(newInk, oldInk) + Math.min(newPaper, oldPaper) + (inked ? 2 * errorPerByte : 0);
    if (error >= least) return;
    least = error;
    best = {
      text,
      ink: newInk < oldInk ? ink : before.ink,
      paper: newPaper < oldPaper ? paper : before.paper,
    };
  }

  function fit(sums: Float64Array): Block {
    const last = sums.length - 3;
    whole.set(1, sums[last] ?? 0, sums[last + 1] ?? 0, sums[last + 2] ?? 0);
    least = Infinity;
    consider(' ', undefined, whole);
    const mix = palette.mix?.(whole.red, whole.green, whole.blue);
    if (mix && whole.leastError + mix.error + change < least) {
      least = whole.leastError + mix.error + change;
      best = mix;
    }
    for (const { text, opposite, area, at } of shapes) {
      inside.set(area, sums[at] ?? 0, sums[at + 1] ?? 0, sums[at + 2] ?? 0);
      outside.set(1 - area, whole.red - inside.red, whole.green - inside.green, whole.blue - inside.blue);
      if (inside.leastError + outside.leastError >= least) continue;
      consider(text, inside, outside);
      if (opposite) consider(opposite, outside, inside);
    }
    return best;
  }

  return (pixels, row) => {
    before = { text: '', ink: -1, paper: -1 };
    const length = pixels.width / set.samples.width;
    return Array.from({ length }, (_, column) => (before = fit(sumsOf(pixels, column, row))));
  };
}
