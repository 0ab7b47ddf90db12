import { readFile } from 'node:fs/promises';
import { onDisk } from '../../system/files/names.js';
import type { Size } from '../../system/settings/values.js';
import { type PictureSource, scaledTo } from '../decode/source.js';
import { open } from '../sharp.js';
import { type Preview, bitmapOf, previewOf } from './bitmap.js';

export interface Animation {
  frames: { preview: Preview; milliseconds: number }[];
  /** How many times it asks to be played. */
  plays: number;
}

/** All the frames together. A longer animation is decoded smaller. */
const mostPixels = 40_000_000;

/** The frames of an animated GIF or WebP, no larger than a size. Undefined for a still picture. */
export async function animationOf(
  { path, format }: PictureSource,
  size: Size,
): Promise<Animation | undefined> {
  if (format !== 'gif' && format !== 'webp') return undefined;
  const image = open(await readFile(onDisk(path)), { animated: true });
  const { pages = 1, width, pageHeight = 1, delay = [], loop = 1 } = await image.metadata();
  if (pages < 2) return undefined;
  const side = Math.sqrt(mostPixels / pages);
  const frame = scaledTo(scaledTo({ width, height: pageHeight }, size), { width: side, height: side });
  const { data } = await bitmapOf(image.resize({ ...frame, fit: 'fill' }));
  const length = data.length / pages;
  const frames = Array.from({ length: pages }, (_, index) => ({
    preview: previewOf({ ...frame, data: data.subarray(index * length, (index + 1) * length) }),
    // Browsers give a tenth of a second to a frame that asks for next to none, and files are made to suit them.
    milliseconds: (delay[index] ?? 0) > 10 ? (delay[index] ?? 0) : 100,
  }));
  return { frames, plays: loop === 0 ? Infinity : loop };
}
