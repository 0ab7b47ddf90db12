// What a recipe does to the frame, worked out without the pixels.
import { combine } from '../../metadata/orientation.js';
import {
  type Matrix,
  type Reframing,
  areaAfter,
  inTurn,
  inverse,
  reframingByTurn,
  unmoved,
  wholeArea,
} from '../../metadata/reframing.js';
import type { Size } from '../../system/settings/values.js';
import { cropRectangle, sizeAfterAngle, sizeAfterResize } from '../sizes.js';
import type { Recipe } from './recipe.js';

/** Turns a picture clockwise about its middle, which becomes that of a frame of another size. */
function centredIn(from: Size, to: Size, degrees = 0): Matrix {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return inTurn(
    [from.width, 0, 0, from.height, -from.width / 2, -from.height / 2],
    [cos, sin, -sin, cos, 0, 0],
    [1 / to.width, 0, 0, 1 / to.height, 0.5, 0.5],
  );
}

/** `stored` is the size before `orientation` is applied. An edit is always saved upright. */
export function reframingBy(recipe: Recipe, stored: Size, orientation: number | null | undefined): Reframing {
  const { turn = 1, crop, angle, pad = 0 } = recipe;
  const { matrix: upright, after: shown } = reframingByTurn(stored, combine(orientation, turn));
  const frame = crop ? cropRectangle(crop, shown) : { ...shown, left: 0, top: 0 };
  const { left, top, width, height } = frame;
  const cropped = inTurn(upright, [
    shown.width / width,
    0,
    0,
    shown.height / height,
    -left / width,
    -top / height,
  ]);
  const slanted = sizeAfterAngle(frame, angle);
  const inner = sizeAfterResize(slanted, recipe);
  const after = { width: inner.width + 2 * pad, height: inner.height + 2 * pad };
  return {
    matrix: inTurn(
      cropped,
      angle ? centredIn(frame, slanted, angle) : unmoved,
      pad ? centredIn(inner, after) : unmoved,
    ),
    kept: areaAfter(wholeArea, inverse(cropped)),
    before: stored,
    after,
  };
}
