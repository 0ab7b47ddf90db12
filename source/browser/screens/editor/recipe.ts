// From the editor's controls to the engine's recipe.
import type { Recipe } from '../../../pictures/edit/recipe.js';
import { inPixels } from '../../../pictures/previews/region.js';
import type { Size } from '../../../system/settings/values.js';
import { type Edits, isCropped } from './state.js';

export const ownSize = ({ photo }: Edits): Size => ({
  width: photo.width ?? 1,
  height: photo.height ?? 1,
});

/** The steps that move no pixel. */
export function tonesOf({ values }: Edits): Recipe {
  const { brightness, contrast, saturation, enhance, grayscale, sharpen } = values;
  return {
    ...(brightness && { brightness: brightness / 100 }),
    ...(contrast && { contrast: contrast / 100 }),
    ...(saturation && { saturation: saturation / 100 }),
    ...(enhance && { enhance: true }),
    ...(grayscale && { grayscale: true }),
    ...(sharpen && { sharpen: true }),
  };
}

export function recipeOf(edits: Edits): Recipe {
  const { angle, resize, pad } = edits.values;
  return {
    ...tonesOf(edits),
    ...(isCropped(edits) && { crop: inPixels(edits.crop, ownSize(edits)) }),
    ...(angle && { angle }),
    ...(resize < 100 && { resize: { percent: resize } }),
    ...(pad && { pad }),
  };
}

export function editedSize(edits: Edits): Size {
  const { angle, resize, pad } = edits.values;
  const { width, height } = inPixels(edits.crop, ownSize(edits));
  const radians = Math.abs((angle * Math.PI) / 180);
  const side = (along: number, across: number): number =>
    Math.round(((along * Math.cos(radians) + across * Math.sin(radians)) * resize) / 100) + 2 * pad;
  return { width: side(width, height), height: side(height, width) };
}
