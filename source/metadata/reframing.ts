// Where the parts of a picture go when it is turned, cropped or bordered. Positions are shares of its sides.
import type { Size } from '../system/settings/values.js';
import { turnOf, turnedSize } from './orientation.js';

/** By its middle. A point has no width or height. */
export interface Portion extends Size {
  x: number;
  y: number;
}

/** Takes x, y to `a·x + c·y + e`, `b·x + d·y + f`. */
export type Matrix = [a: number, b: number, c: number, d: number, e: number, f: number];

export const unmoved: Matrix = [1, 0, 0, 1, 0, 0];

/** What becomes of a picture as it is stored. */
export interface Reframing {
  matrix: Matrix;
  /** The part of the old picture that is kept. */
  kept: Portion;
  before: Size;
  after: Size;
}

export const wholeArea: Portion = { x: 0.5, y: 0.5, width: 1, height: 1 };

const followedBy = ([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix): Matrix => [
  g * a + i * b,
  h * a + j * b,
  g * c + i * d,
  h * c + j * d,
  g * e + i * f + k,
  h * e + j * f + l,
];

export const inTurn = (...steps: Matrix[]): Matrix => steps.reduce(followedBy, unmoved);

export function inverse([a, b, c, d, e, f]: Matrix): Matrix {
  const scale = a * d - b * c;
  return [d / scale, -b / scale, -c / scale, a / scale, (c * f - d * e) / scale, (b * e - a * f) / scale];
}

/** A face is about an ellipse, so at a slant its area is the box around that, and doesn't grow with each edit. */
export const areaAfter = ({ x, y, width, height }: Portion, [a, b, c, d, e, f]: Matrix): Portion => ({
  x: a * x + c * y + e,
  y: b * x + d * y + f,
  width: Math.hypot(a * width, c * height),
  height: Math.hypot(b * width, d * height),
});

/** The part of an area that lies within another, unless its middle lies outside. */
export function partWithin(area: Portion, frame: Portion): Portion | undefined {
  const along = (middle: 'x' | 'y', side: 'width' | 'height'): [number, number] | undefined => {
    if (Math.abs(area[middle] - frame[middle]) > frame[side] / 2) return undefined;
    const start = Math.max(area[middle] - area[side] / 2, frame[middle] - frame[side] / 2);
    const end = Math.min(area[middle] + area[side] / 2, frame[middle] + frame[side] / 2);
    return [(start + end) / 2, end - start];
  };
  const [across, down] = [along('x', 'width'), along('y', 'height')];
  return across && down && { x: across[0], y: down[0], width: across[1], height: down[1] };
}

const mirrored: Matrix = [-1, 0, 0, 1, 1, 0];
const quarterTurn: Matrix = [0, 1, -1, 0, 1, 0];

/** For a picture whose pixels are rearranged as an orientation would show them. */
export function reframingByTurn(before: Size, orientation: number | null | undefined): Reframing {
  const { mirror, quarters } = turnOf(orientation);
  const matrix = inTurn(mirror ? mirrored : unmoved, ...Array.from({ length: quarters }, () => quarterTurn));
  return { matrix, kept: wholeArea, before, after: turnedSize(before, orientation) };
}

export const isUnmoved = ({ matrix, before, after }: Reframing): boolean =>
  matrix.every((value, index) => value === unmoved[index]) &&
  before.width === after.width &&
  before.height === after.height;
