import type { Sharp } from 'sharp';
import type { Size } from '../../system/settings/values.js';
import { fromPixels, pixelsOf } from '../sharp.js';
import { type Region, inPixels } from './region.js';

/** Three bytes a pixel, in sRGB. */
export interface Bitmap extends Size {
  data: Buffer;
}

/** A picture of a known size that has yet to be cut and scaled. */
export interface Preview extends Size {
  open: () => Sharp;
}

export const bitmapOf = (image: Sharp): Promise<Bitmap> =>
  pixelsOf(image.flatten({ background: 'white' }).toColourspace('srgb'));

export function previewOf(bitmap: Bitmap): Preview {
  return { width: bitmap.width, height: bitmap.height, open: () => fromPixels({ ...bitmap, channels: 3 }) };
}

/** A part of a preview, at exactly this size. `crisp` shows enlarged pixels as squares. */
export function cut(preview: Preview, region: Region, size: Size, crisp = false): Promise<Bitmap> {
  const part = inPixels(region, preview);
  // Only an uncut JPEG is shrunk as it loads.
  const isWhole = part.width === preview.width && part.height === preview.height;
  const image = isWhole ? preview.open() : preview.open().extract(part);
  return bitmapOf(image.resize({ ...size, fit: 'fill', kernel: crisp ? 'nearest' : 'lanczos3' }));
}

/** How many pixels there are of each brightness, in 64 steps from black to white. */
export async function histogramOf(preview: Preview): Promise<number[]> {
  const grey = await preview
    .open()
    .resize(256, 256, { fit: 'inside', kernel: 'nearest' })
    .greyscale()
    .raw()
    .toBuffer();
  const counts = Array<number>(64).fill(0);
  for (const value of grey) counts[value >> 2] = (counts[value >> 2] ?? 0) + 1;
  return counts;
}
