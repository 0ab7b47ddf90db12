import type { Sharp } from 'sharp';
import type { Pixels } from './driver.js';

async function imageOf({ data, width, height }: Pixels): Promise<Sharp> {
  const { default: sharp } = await import('sharp');
  return sharp(data, { raw: { width, height, channels: 3 } });
}

export async function asPng(pixels: Pixels, thrifty: boolean): Promise<Buffer> {
  const options = thrifty
    ? { palette: true, effort: 1, dither: 0.3 }
    : { compressionLevel: 2, adaptiveFiltering: true };
  return (await imageOf(pixels)).png(options).toBuffer();
}

export async function asJpeg(pixels: Pixels, thrifty: boolean): Promise<Buffer> {
  return (await imageOf(pixels)).jpeg({ quality: thrifty ? 70 : 88 }).toBuffer();
}
