import type { Facts } from '../../metadata/facts/facts.js';
import type { Size } from '../../system/settings/values.js';

/** What decoding needs to know of a photo. */
export interface PictureSource extends Pick<Facts, 'format' | 'orientation' | 'width' | 'height'> {
  path: string;
}

export type ResizeMode = 'fit' | 'fill' | 'pad';

/** The size of a picture that has been scaled to lie within a box, or with `fill` to cover it. */
export function scaledTo(picture: Size, box: Size, mode: ResizeMode = 'fit', enlarge = false): Size {
  const ratios = [box.width / picture.width, box.height / picture.height];
  const scale = Math.min(mode === 'fill' ? Math.max(...ratios) : Math.min(...ratios), enlarge ? Infinity : 1);
  return {
    width: Math.max(1, Math.round(picture.width * scale)),
    height: Math.max(1, Math.round(picture.height * scale)),
  };
}

/** Allows for a pixel lost to rounding. */
export const covers = (picture: Size, needed: Size): boolean =>
  picture.width >= needed.width - 1 && picture.height >= needed.height - 1;

/** Whether two pictures have the same shape, to within what rounding does to the smaller. */
export const sameShape = (small: Size, large: Size): boolean =>
  Math.abs(small.height - (small.width * large.height) / large.width) <= Math.max(1.5, small.height / 100);
