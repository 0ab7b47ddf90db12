import { createRequire } from 'node:module';
import type { default as sharpFunction, Sharp } from 'sharp';
import type { Pixels } from './driver.js';

function imageOf({ data, width, height }: Pixels): Sharp {
  // Its CommonJS build is the one that is loaded already.
  const sharp = createRequire(import.meta.url)('sharp') as typeof sharpFunction;
  return sharp(data, { raw: { width, height, channels: 3 } });
}

export async function asPng(pixels: Pixels, thrifty: boolean): Promise<Buffer> {
  const options = thrifty
    ? { palette: true, effort: 1, dither: 0.3 }
    : { compressionLevel: 2, adaptiveFiltering: true };
  return imageOf(pixels).png(options).toBuffer();
}

export async function asJpeg(pixels: Pixels, thrifty: boolean): Promise<Buffer> {
  return imageOf(pixels)
    .jpeg({ quality: thrifty ? 70 : 88 })
    .toBuffer();
}
