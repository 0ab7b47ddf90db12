import { scaledTo } from '../../pictures/decode/source.js';
// The editor's live picture.
import { applyRecipe } from '../../pictures/edit/apply.js';
import { type Bitmap, type Preview, bitmapOf, cut, previewOf } from '../../pictures/previews/bitmap.js';
import { type Region, inPixels, whole } from '../../pictures/previews/region.js';
import { type Driver, resolutionOf } from '../../terminal/drivers/driver.js';
import { framingOf } from '../state/framing.js';
import { ownSize, recipeOf, tonesOf } from '../state/recipe.js';
import type { Print } from './darkroom.js';
import type { Shot } from './shots.js';

/** Dims what lies outside the frame, and draws its edge and, where there are pixels to spare, its thirds. */
function drawFrame({ data, width, height }: Bitmap, region: Region): void {
  const frame = inPixels(region, { width, height });
  const edge = width > 400 ? 2 : 1;
  const isThird = (at: number, length: number): boolean =>
    width > 400 && (at === Math.round(length / 3) || at === Math.round((2 * length) / 3));
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const across = x - frame.left;
      const down = y - frame.top;
      const depth = Math.min(across, down, frame.width - 1 - across, frame.height - 1 - down);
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

/** `side` is the longest side that the uncut picture needs. */
export async function editedPicture(
  preview: Preview,
  side: number,
  { photo, lens, editor }: Required<Shot>,
  driver: Driver,
): Promise<Print> {
  const edits = { photo, ...editor };
  const recipe = editor.before ? {} : editor.cropping ? tonesOf(edits) : recipeOf(edits);
  const start = previewOf(await cut(preview, whole, scaledTo(preview, { width: side, height: side })));
  // A smaller result would only look blurred here, so it keeps its size, and its border grows by as much.
  const shrink = editor.values.resize / 100;
  const shown = { ...recipe, resize: undefined, pad: recipe.pad && recipe.pad / shrink };
  const result = previewOf(await bitmapOf(await applyRecipe(start.open(), ownSize(edits), shown)));
  const { size } = framingOf(result, lens);
  const pixels = await cut(result, whole, resolutionOf(size, driver));
  if (editor.cropping && !editor.before) drawFrame(pixels, editor.crop);
  return { pixels, size };
}
