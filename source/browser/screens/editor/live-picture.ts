// The photo with the edits in hand. It needs sharp, so it is loaded only when it is first drawn.
import { scaledTo } from '../../../pictures/decode/source.js';
import { applyRecipe } from '../../../pictures/edit/apply.js';
import { type Bitmap, bitmapOf, cut, previewOf } from '../../../pictures/previews/bitmap.js';
import { previewSides } from '../../../pictures/previews/previews.js';
import { type Region, inPixels, whole } from '../../../pictures/previews/region.js';
import type { Size } from '../../../system/settings/values.js';
import { type Fit, framingOf } from '../../core/pictures/framing.js';
import type { RenderTools, ScreenPixels } from '../../core/pictures/wanted.js';
import { ownSize, recipeOf, tonesOf } from './recipe.js';
import type { Edits } from './state.js';

/**
 * Dims what lies outside the frame, and draws its edge and, where there are pixels to spare, its thirds.
 * `dot` is the least that the terminal can show, in the bitmap's pixels.
 */
function drawFrame({ data, width, height }: Bitmap, region: Region, dot: Size): void {
  const frame = inPixels(region, { width, height });
  const isFine = width / dot.width > 400;
  const edge = isFine ? 2 : 1;
  const isThird = (at: number, length: number): boolean =>
    isFine && (at === Math.round(length / 3) || at === Math.round((2 * length) / 3));
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const across = x - frame.left;
      const down = y - frame.top;
      const depth = Math.min(
        Math.min(across, frame.width - 1 - across) / dot.width,
        Math.min(down, frame.height - 1 - down) / dot.height,
      );
      const white =
        depth < 0
          ? 0
          : depth < edge
            ? 1
            : isThird(across, frame.width) || isThird(down, frame.height)
              ? 0.4
              : 0;
      const kept = depth < 0 ? 0.3 : 1 - white;
      for (const end = at + 3; at < end; at++) data[at] = (data[at] ?? 0) * kept + 255 * white;
    }
  }
}

export async function livePicture(edits: Edits, fit: Fit, tools: RenderTools): Promise<ScreenPixels> {
  const { previews, driver, signal } = tools;
  // The less of the picture a crop keeps, the more pixels the whole must have.
  const kept = edits.cropping ? 1 : Math.max(edits.crop.width, edits.crop.height);
  const side = Math.min(Math.ceil(tools.side / kept), previewSides.screen);
  const preview = await previews.get(edits.photo, side, signal);
  const recipe = edits.before ? {} : edits.cropping ? tonesOf(edits) : recipeOf(edits);
  const start = previewOf(await cut(preview, whole, scaledTo(preview, { width: side, height: side })));
  // A smaller result would only look blurred here, so it keeps its size, and its border grows by as much.
  const shrink = edits.values.resize / 100;
  const shown = { ...recipe, resize: undefined, pad: recipe.pad && recipe.pad / shrink };
  const result = previewOf(await bitmapOf(await applyRecipe(start.open(), ownSize(edits), shown)));
  const { size } = framingOf(result, fit);
  const pixels = await cut(result, whole, driver.resolution(size));
  if (edits.cropping && !edits.before)
    drawFrame(pixels, edits.crop, {
      width: Math.round((driver.dot.width * pixels.width) / size.width),
      height: Math.round((driver.dot.height * pixels.height) / size.height),
    });
  return { pixels, size };
}
