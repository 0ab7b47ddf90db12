// The eight EXIF orientations. Each is a way to show stored pixels: mirror them left to right or not, then turn.
import type { Size } from '../system/settings/values.js';

export interface Turn {
  mirror: boolean;
  /** Quarter turns clockwise, 0 to 3. */
  quarters: number;
}

const unmirrored = [1, 6, 3, 8];
const mirrored = [2, 7, 4, 5];

export const isOrientation = (value: unknown): value is number =>
  typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= 8;

export function turnOf(orientation: number | null | undefined): Turn {
  const mirror = mirrored.includes(orientation ?? 1);
  return { mirror, quarters: Math.max(0, (mirror ? mirrored : unmirrored).indexOf(orientation ?? 1)) };
}

export const orientationOf = ({ mirror, quarters }: Turn): number =>
  (mirror ? mirrored : unmirrored)[quarters & 3] ?? 1;

/** The orientation that does `first`, then `second`. */
export function combine(first: number | null | undefined, second: number): number {
  const a = turnOf(first);
  const b = turnOf(second);
  return orientationOf({
    mirror: a.mirror !== b.mirror,
    quarters: b.quarters + (b.mirror ? -a.quarters : a.quarters),
  });
}

export const flips = { horizontal: 2, vertical: 4 };

export const clockwise = (degrees: number): number =>
  orientationOf({ mirror: false, quarters: degrees / 90 });

/** Stored size to displayed size, and equally the other way. */
export const turnedSize = ({ width, height }: Size, orientation: number | null | undefined): Size =>
  (orientation ?? 1) >= 5 ? { width: height, height: width } : { width, height };

type Coordinate = (x: number, y: number) => number;

/** Where the stored pixel at x, y is shown. */
export function positionAfter(
  { width, height }: Size,
  orientation: number,
): { x: Coordinate; y: Coordinate } {
  const { mirror, quarters } = turnOf(orientation);
  const across: Coordinate = (x) => x;
  const back: Coordinate = (x) => width - 1 - x;
  const down: Coordinate = (_, y) => y;
  const up: Coordinate = (_, y) => height - 1 - y;
  // Each quarter turn makes the old way down the new way left.
  const directions = mirror ? [back, up, across, down] : [across, up, back, down];
  return { x: directions[quarters] ?? across, y: directions[(quarters + 3) & 3] ?? down };
}
