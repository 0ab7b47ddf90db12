// Finds the pictures in a photograph of a screen, and says what is wrong with them. It knows nothing of the layout.
import sharp from 'sharp';
import { outline } from './photos.js';

/** The screen is searched at every fourth pixel. */
const step = 4;

function isBlue({ data, width }, x, y) {
  const at = (y * width + x) * 4;
  return data[at] > 125 && data[at] - data[at + 2] > 30;
}

const share = (length, test) => Array.from({ length }, (_, at) => test(at)).filter(Boolean).length / length;
const blueInRow = (screen, { left, width }, y) => share(width, (x) => isBlue(screen, left + x, y));
const blueInColumn = (screen, { top, height }, x) => share(height, (y) => isBlue(screen, x, top + y));

/** Moves each side of a rough box in, to the first line that is mostly picture. */
function tightened(screen, rough) {
  const firstFrom = (start, by, blueIn) => {
    let at = start;
    while (Math.abs(at - start) < 3 * step && blueIn(screen, rough, at) < 0.5) at += by;
    return at;
  };
  const left = firstFrom(Math.max(0, rough.left - step), 1, blueInColumn);
  const top = firstFrom(Math.max(0, rough.top - step), 1, blueInRow);
  const right = firstFrom(Math.min(screen.width - 1, rough.left + rough.width + step), -1, blueInColumn);
  const bottom = firstFrom(Math.min(screen.height - 1, rough.top + rough.height + step), -1, blueInRow);
  return { left, top, width: Math.max(1, right - left + 1), height: Math.max(1, bottom - top + 1) };
}

/** The box around each patch of blue, in reading order. */
export function patchesOn(screen) {
  const across = screen.width / step;
  // Three pixels in a row, since smoothed text has blue fringes of one.
  const unseen = new Uint8Array(across * (screen.height / step)).map((_, at) => {
    const [x, y] = [(at % across) * step, Math.floor(at / across) * step];
    return isBlue(screen, x, y) && isBlue(screen, x + 1, y) && isBlue(screen, x + 2, y);
  });
  const patches = [];
  for (let first = unseen.indexOf(1); first >= 0; first = unseen.indexOf(1, first)) {
    const spots = [first];
    let [left, right, bottom] = [across, 0, 0];
    unseen[first] = 0;
    for (const spot of spots) {
      left = Math.min(left, spot % across);
      right = Math.max(right, spot % across);
      bottom = Math.max(bottom, Math.floor(spot / across));
      for (const next of [spot - 1, spot + 1, spot - across, spot + across]) {
        if (unseen[next]) spots.push(next);
        unseen[next] = 0;
      }
    }
    const top = Math.floor(first / across);
    const size = { width: (right - left) * step + 1, height: (bottom - top) * step + 1 };
    if (spots.length >= 4) patches.push(tightened(screen, { left: left * step, top: top * step, ...size }));
  }
  const shareLine = (a, b) => a.top < b.top + b.height && b.top < a.top + a.height;
  return patches.sort((a, b) => (shareLine(a, b) ? a.left - b.left : a.top - b.top));
}

/** The screen, or a box on it, for sharp. */
export function imageOf(screen, { left = 0, top = 0, width, height } = screen) {
  const data = Buffer.allocUnsafe(width * height * 3);
  for (let y = 0, to = 0; y < height; y++) {
    for (let from = ((top + y) * screen.width + left) * 4, x = 0; x < width; x++, from += 4) {
      for (let channel = 2; channel >= 0; channel--) data[to++] = screen.data[from + channel];
    }
  }
  return sharp(data, { raw: { width, height, channels: 3 } });
}

const difference = (a, b) => a.reduce((sum, value, at) => sum + Math.abs(value - b[at]), 0) / a.length;

/** The photo that a patch is most like, and how unlike it is, from 0 to 255. */
export async function likenessOf(screen, patch, photos) {
  const seen = await imageOf(screen, patch)
    .resize({ ...outline, fit: 'fill', kernel: 'linear' })
    .raw()
    .toBuffer();
  const all = photos.map((photo) => ({ photo, unlike: difference(seen, photo.outline) }));
  return all.reduce((best, each) => (each.unlike < best.unlike ? each : best));
}

/** How much the green changes from each pixel to the next but one. */
async function detailOf(image) {
  const green = await image.extractChannel('green').raw().toBuffer();
  return difference(green.subarray(2), green);
}

/** The first thing that is wrong with a patch that should be this photo, if anything is. */
export async function faultOf(screen, patch, photo, { photos, sharpness, closely }) {
  const name = `the picture at ${patch.left},${patch.top}`;
  const { photo: seen, unlike } = await likenessOf(screen, patch, photos);
  if (unlike > 14) return `${name} is no photo of the album, or only part of one`;
  if (seen !== photo) return `${name} is photo ${seen.number}, and not ${photo.number}`;
  const stretch = patch.width / patch.height / photo.shape;
  if (Math.abs(Math.log(stretch)) > (sharpness ? 0.09 : 0.15)) return `${name} is out of shape`;
  if (!closely) return undefined;
  const isSeam = (blueIn, start, length) =>
    share(length - 4, (at) => blueIn(screen, patch, start + 2 + at) < 0.9) > 0;
  if (isSeam(blueInRow, patch.top, patch.height) || isSeam(blueInColumn, patch.left, patch.width))
    return `${name} has a seam or a hole`;
  if (!sharpness) return undefined;
  const own = sharp(photo.path).resize(patch.width, patch.height, { fit: 'fill' });
  const kept = (await detailOf(imageOf(screen, patch))) / (await detailOf(own));
  return kept < sharpness ? `${name} has only ${Math.round(kept * 100)}% of its detail` : undefined;
}

/** How much of a box on the screen is picture, from 0 to 1. */
export const blueIn = (screen, box) => share(box.height, (y) => blueInRow(screen, box, box.top + y) > 0.05);
