// Apart from bitmap.ts, because the browser needs this before sharp has loaded.
import type { Size } from '../../system/settings/values.js';

/** A part of a picture, in fractions of its sides. */
export interface Region extends Size {
  left: number;
  top: number;
}

export const whole: Region = { left: 0, top: 0, width: 1, height: 1 };

/** The same part in whole pixels, of which it has at least one. */
export function inPixels(region: Region, picture: Size): Region {
  const width = Math.max(1, Math.min(picture.width, Math.round(region.width * picture.width)));
  const height = Math.max(1, Math.min(picture.height, Math.round(region.height * picture.height)));
  return {
    left: Math.max(0, Math.min(picture.width - width, Math.round(region.left * picture.width))),
    top: Math.max(0, Math.min(picture.height - height, Math.round(region.top * picture.height))),
    width,
    height,
  };
}
