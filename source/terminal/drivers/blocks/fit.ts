// Chooses each cell's character and two colours: those that leave the least error, counting the bytes that it
// takes to change a colour as error too. An error is in squared levels, summed over red, green and blue.
import { clamp } from '../../geometry.js';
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

/** A colour that is a little off shows in a clear sky, and not among leaves. So bytes weigh more where detail is. */
const errorPerByte = (detail: number): number => Math.min(1.2, 0.05 + 0.01 * detail);

/** Where a palette has gaps, a cell of the wrong tint is worse than one with the wrong detail. */
const tintWeight = 2;
/** The part of a cell's wrong tint that the next cell makes up for, and the one below. */
const passedOn = 0.3;

/** A cell, or one of the two parts that a shape makes of it. Its colour is a sum over its area. */
class Part {
  area = 1;
  red = 0;
  green = 0;
  blue = 0;

  set(area: number, red: number, green: number, blue: number): void {
    this.area = area;
    this.red = red;
    this.green = green;
    this.blue = blue;
  }

  /** The error of painting it in a colour, less an amount that no choice changes. */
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

  /** How far the mean of a cell's two colours is from this whole cell's, in one channel. */
  missIn(channel: number, ink: number, paper: number, inked: number): number {
    const shift = 16 - 8 * channel;
    const wanted = channel === 0 ? this.red : channel === 1 ? this.green : this.blue;
    return wanted - inked * ((ink >> shift) & 255) - (1 - inked) * ((paper >> shift) & 255);
  }
}

/** Gives a function that fits the rows of a picture, which it must be asked for in order. */
export function fitterFor(set: ShapeSet, palette: Palette, pixels: Pixels): (row: number) => Block[] {
  const sumsOf = summerFor(set);
  const shapes = set.shapes.map((shape, at) => ({ ...shape, area: areaOf(shape), at: at * 3 }));
  /** For each shape and then the whole cell, as the sums are. */
  const areas = Float64Array.from([...shapes.map(({ area }) => area), 1]);
  const gains = new Float64Array(shapes.length);
  const columns = pixels.width / set.samples.width;
  const [whole, inside, outside] = [new Part(), new Part(), new Part()];
  /** The tint that each column's next cell is to make up for. */
  const owed = new Float64Array((columns + 1) * 3);
  let before: Block;
  let best = { text: ' ', ink: -1, paper: -1, inked: 0 };
  let least = 0;
  let perByte = 0;

  function offer(text: string, ink: number, paper: number, inked: number, error: number): void {
    let all = error;
    for (let channel = 0; palette.mix && channel < 3; channel++)
      all += tintWeight * whole.missIn(channel, ink, paper, inked) ** 2;
    if (all >= least) return;
    least = all;
    best = { text, ink, paper, inked };
  }

  /** Each part takes a colour of its own, or keeps that of the cell before. Without `inked`, it is all paper. */
  function consider(text: string, inked: Part | undefined, rest: Part): void {
    const ink = inked ? inked.nearestIn(palette) : before.ink;
    const paper = rest.nearestIn(palette);
    const newInk = inked ? inked.errorIn(ink) + palette.bytes * perByte : 0;
    const oldInk = inked ? inked.errorIn(before.ink) : 0;
    const newPaper = rest.errorIn(paper) + palette.bytes * perByte;
    const oldPaper = rest.errorIn(before.paper);
    const error = Math.min(newInk, oldInk) + Math.min(newPaper, oldPaper) + (inked ? 2 * perByte : 0);
    offer(
      text,
      newInk < oldInk ? ink : before.ink,
      newPaper < oldPaper ? paper : before.paper,
      inked?.area ?? 0,
      error,
    );
  }

  /** Notes how much less error each shape leaves than one flat colour does, and gives the most. */
  function weighShapes(sums: Float64Array): number {
    const { red, green, blue } = whole;
    let most = 0;
    for (let shape = 0; shape < gains.length; shape++) {
      const area = areas[shape] ?? 0;
      const r = (sums[shape * 3] ?? 0) - area * red;
      const g = (sums[shape * 3 + 1] ?? 0) - area * green;
      const b = (sums[shape * 3 + 2] ?? 0) - area * blue;
      const gain = (r * r + g * g + b * b) / (area * (1 - area));
      gains[shape] = gain;
      if (gain > most) most = gain;
    }
    return most;
  }

  function fit(sums: Float64Array): void {
    const last = sums.length - 3;
    whole.set(1, sums[last] ?? 0, sums[last + 1] ?? 0, sums[last + 2] ?? 0);
    const flat = whole.leastError;
    const detail = weighShapes(sums);
    perByte = errorPerByte(detail);
    least = Infinity;
    consider(' ', undefined, whole);
    const mix = palette.mix?.(
      clamp(whole.red, 0, 255),
      clamp(whole.green, 0, 255),
      clamp(whole.blue, 0, 255),
    );
    if (mix) offer(mix.text, mix.ink, mix.paper, mix.inked, flat + mix.error + palette.bytes * perByte);
    // A shape that gains much less than the best can't make up for it by saving colours, or by rounding better.
    const leastGain = Math.min(detail - 2 * palette.bytes * perByte, palette.mix ? detail / 2 : detail);
    for (let shape = 0; shape < gains.length; shape++) {
      const gain = gains[shape] ?? 0;
      const hopeful = gain >= leastGain && flat - gain < least ? shapes[shape] : undefined;
      if (!hopeful) continue;
      const { text, opposite, area, at } = hopeful;
      inside.set(area, sums[at] ?? 0, sums[at + 1] ?? 0, sums[at + 2] ?? 0);
      outside.set(1 - area, whole.red - inside.red, whole.green - inside.green, whole.blue - inside.blue);
      consider(text, inside, outside);
      if (opposite) consider(opposite, outside, inside);
    }
  }

  /** Dithers: fits the cell with the tint that it is owed, and passes on part of what is still missing. */
  function fitWithOwed(sums: Float64Array, column: number): void {
    for (let at = 0; at < sums.length; at++)
      sums[at] = (sums[at] ?? 0) + (areas[(at / 3) | 0] ?? 0) * (owed[column * 3 + (at % 3)] ?? 0);
    fit(sums);
    for (let channel = 0, at = column * 3; channel < 3; channel++, at++) {
      const tint = passedOn * whole.missIn(channel, best.ink, best.paper, best.inked);
      owed[at] = tint;
      owed[at + 3] = (owed[at + 3] ?? 0) + tint;
    }
  }

  return (row) => {
    before = { text: '', ink: -1, paper: -1 };
    return Array.from({ length: columns }, (_, column) => {
      (palette.mix ? fitWithOwed : fit)(sumsOf(pixels, column, row), column);
      return (before = best);
    });
  };
}
