// The picture that `tintype doctor` draws: a ring to show its shape and sharpness, on ramps of colour and grey.
import type { Size } from '../system/settings/values.js';
import type { Pixels } from './drivers/driver.js';
import { clamp } from './geometry.js';

export const testCardShape = 2;

/** Across runs from 0 to `testCardShape`, and down from 0 to 1. Gives red, green and blue from 0 to 1. */
function colourAt(across: number, down: number): number[] {
  const along = across / testCardShape;
  const fromMiddle = Math.hypot(across - testCardShape / 2, down - 0.5);
  if (fromMiddle < 0.42) return Array<number>(3).fill(fromMiddle > 0.34 || fromMiddle < 0.12 ? 0.96 : 0.1);
  if (down > 0.75) return Array<number>(3).fill(along);
  const hue = [0, 1, 2].map((third) => 0.55 + 0.45 * Math.cos(2 * Math.PI * (along - third / 3)));
  return hue.map((level) => level * (1 - 0.6 * down));
}

export function testCard({ width, height }: Size): Pixels {
  const data = Buffer.alloc(width * height * 3);
  const corners = [0.25, 0.75].flatMap((across) => [0.25, 0.75].map((down) => ({ across, down })));
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const colours = corners.map(({ across, down }) =>
        colourAt(((x + across) / width) * testCardShape, (y + down) / height),
      );
      for (let channel = 0; channel < 3; channel++)
        data[at++] = clamp(colours.reduce((sum, colour) => sum + (colour[channel] ?? 0), 0) * 64, 0, 255);
    }
  }
  return { data, width, height };
}
