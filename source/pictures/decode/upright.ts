import type { Sharp } from 'sharp';
import { turnOf } from '../../metadata/orientation.js';
import { fromPixels, pixelsOf } from '../sharp.js';

export async function withOrientation(image: Sharp, orientation: number | null): Promise<Sharp> {
  const { mirror, quarters } = turnOf(orientation);
  if (!mirror && quarters === 0) return image;
  // sharp mirrors before it rotates, and only once a picture, so the result is made here for others to build on.
  return fromPixels(await pixelsOf(image.flop(mirror).rotate(quarters * 90)));
}
