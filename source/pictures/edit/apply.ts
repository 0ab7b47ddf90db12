import type { Sharp } from 'sharp';
import { turnedSize } from '../../metadata/orientation.js';
import { badValue } from '../../system/errors.js';
import { limits } from '../../system/limits.js';
import type { Size } from '../../system/settings/values.js';
import { withOrientation } from '../decode/upright.js';
import { type RawPixels, fromPixels, pixelsOf, refuseIfOver } from '../sharp.js';
import { cropRectangle, sizeAfterResize } from '../sizes.js';
import type { Recipe } from './recipe.js';

/** Throws a usage error for a colour that sharp doesn't know. */
export function checkColour(name: string, colour: string): void {
  try {
    fromPixels({ data: Buffer.alloc(3), width: 1, height: 1, channels: 3 }).flatten({ background: colour });
  } catch {
    throw badValue(name, 'a colour such as white, "#1a2b3c" or transparent', colour);
  }
}

/** Stretches the tones to the whole range, but for the darkest and lightest half per cent, and never more than twofold. */
function enhanced(pixels: RawPixels): Sharp {
  const { data, channels } = pixels;
  const counts = new Uint32Array(256);
  const step = channels * (1 + Math.floor(data.length / 1e6));
  let total = 0;
  for (let at = 0; at < data.length; at += step) {
    for (const value of data.subarray(at, at + Math.min(channels, 3))) {
      counts[value] = (counts[value] ?? 0) + 1;
      total++;
    }
  }
  const levelAt = (share: number): number => {
    let seen = 0;
    return counts.findIndex((count) => (seen += count) > total * share);
  };
  const [dark, light] = [levelAt(0.005), levelAt(0.995)];
  const gain = Math.min(2, 255 / Math.max(1, light - dark));
  // What range is left unused lies at the two ends in the same proportion as before.
  const black = ((255 - (light - dark) * gain) * dark) / Math.max(1, 255 - (light - dark));
  return fromPixels(pixels).linear(gain, black - dark * gain);
}

/**
 * `size` is that of the picture that the recipe was written for. `image` may be a smaller copy of it, for a preview,
 * and then the result is smaller by as much.
 */
export async function applyRecipe(image: Sharp, size: Size | undefined, recipe: Recipe): Promise<Sharp> {
  const {
    crop,
    angle,
    resize,
    brightness = 0,
    contrast = 0,
    saturation = 0,
    pad,
    background = 'white',
  } = recipe;
  // sharp has an order of its own for the steps of one pass, so each has a pass to itself.
  let pixels = await pixelsOf(await withOrientation(image, recipe.turn ?? 1));
  const whole = size ? turnedSize(size, recipe.turn) : pixels;
  const scale = pixels.width / whole.width;
  const scaled = (length: number): number => Math.max(1, Math.round(length * scale));
  const step = async (change: (image: Sharp) => Sharp, result: Size = pixels): Promise<void> => {
    refuseIfOver(limits.pixelsInMemory, result, 'for an edit', 'Ask for a smaller result');
    pixels = await pixelsOf(change(fromPixels(pixels)));
  };

  if (crop) {
    const frame = cropRectangle(crop, whole);
    const [width, height] = [
      Math.min(scaled(frame.width), pixels.width),
      Math.min(scaled(frame.height), pixels.height),
    ];
    const left = Math.min(Math.round(frame.left * scale), pixels.width - width);
    const top = Math.min(Math.round(frame.top * scale), pixels.height - height);
    await step((picture) => picture.extract({ left, top, width, height }));
  }
  if (angle) await step((picture) => picture.rotate(angle, { background }));
  if (resize) {
    const box = 'percent' in resize ? resize : { width: scaled(resize.width), height: scaled(resize.height) };
    const target = sizeAfterResize(pixels, { ...recipe, resize: box });
    const kernel = !recipe.kernel || recipe.kernel === 'lanczos' ? 'lanczos3' : recipe.kernel;
    await step((picture) => picture.resize(target.width, target.height, { fit: 'fill', kernel }), target);
  }
  if (recipe.enhance) await step(() => enhanced(pixels));
  if (brightness || contrast) {
    // Brightness moves every tone part of the way to white or black; contrast then spreads them about mid-grey.
    const spread = contrast > 0 ? 1 + 2 * contrast : 1 + contrast;
    const [gain, lift] = [1 - Math.abs(brightness), Math.max(0, brightness) * 255];
    await step((picture) => picture.linear(gain * spread, (lift - 128) * spread + 128));
  }
  if (recipe.grayscale || saturation)
    await step((picture) => picture.modulate({ saturation: recipe.grayscale ? 0 : 1 + saturation }));
  if (recipe.sharpen) await step((picture) => picture.sharpen({ sigma: Math.max(0.5, scale) }));
  if (pad) {
    const side = scaled(pad);
    const result = { width: pixels.width + 2 * side, height: pixels.height + 2 * side };
    await step(
      (picture) => picture.extend({ left: side, top: side, right: side, bottom: side, background }),
      result,
    );
  }
  return fromPixels(pixels);
}
