// The size that a picture comes out at, worked out without decoding it.
import type { Facts } from '../metadata/facts/facts.js';
import { Failure } from '../system/errors.js';
import type { Size } from '../system/settings/values.js';
import type { FileResult } from '../system/task.js';
import { scaledTo, type ResizeMode } from './decode/source.js';
import type { Recipe, Rectangle } from './edit/recipe.js';

export const sizeInWords = ({ width, height }: Size): string => `${width}×${height}`;

/** A photo's size, or a likely one where its header doesn't say. */
export const likelySizeOf = ({ width, height }: Pick<Facts, 'width' | 'height'>): Size =>
  width && height ? { width, height } : { width: 3000, height: 2000 };

export function cropRectangle(crop: NonNullable<Recipe['crop']>, picture: Size): Rectangle {
  if ('ratio' in crop) {
    const { width, height } = scaledTo({ width: crop.ratio, height: 1 }, picture, 'fit', true);
    return { width, height, left: (picture.width - width) >> 1, top: (picture.height - height) >> 1 };
  }
  if (crop.left + crop.width <= picture.width && crop.top + crop.height <= picture.height) return crop;
  throw new Failure({
    cause: `the crop ${crop.width}x${crop.height}+${crop.left}+${crop.top} reaches outside the picture, which is ${picture.width}x${picture.height}`,
    remedy: 'Give a smaller one',
  });
}

export function sizeAfterResize(picture: Size, { resize, stretch, enlarge }: Recipe): Size {
  if (!resize) return picture;
  if (!('percent' in resize)) return stretch ? resize : scaledTo(picture, resize, 'fit', enlarge);
  const share = (side: number): number => Math.max(1, Math.round(side * (resize.percent / 100)));
  return { width: share(picture.width), height: share(picture.height) };
}

/** The corners that open make it larger. */
export function sizeAfterAngle({ width, height }: Size, degrees = 0): Size {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => Math.abs(of((degrees * Math.PI) / 180))) as [
    number,
    number,
  ];
  return { width: Math.round(width * cos + height * sin), height: Math.round(width * sin + height * cos) };
}

/** For the report of an edit that crops or resizes. It throws if the crop reaches outside the picture. */
export function sizesAround(
  { width, height }: Pick<Facts, 'width' | 'height'>,
  recipe: Recipe,
): Pick<FileResult, 'before' | 'after'> {
  const { crop, angle, resize, pad = 0 } = recipe;
  if (!width || !height || !(crop ?? resize)) return {};
  const before = { width, height };
  const inner = sizeAfterResize(sizeAfterAngle(crop ? cropRectangle(crop, before) : before, angle), recipe);
  return {
    before: sizeInWords(before),
    after: sizeInWords({ width: inner.width + 2 * pad, height: inner.height + 2 * pad }),
  };
}

/** For an export. A picture too small to fill the box is cropped to the box's shape. */
export const sizeInBox = (picture: Size, box: Size, mode: ResizeMode = 'fit'): Size =>
  mode === 'pad' ? box : mode === 'fill' ? scaledTo(box, picture) : scaledTo(picture, box);
