// The best picture under a number of bytes.
import prettyBytes from 'pretty-bytes';
import type { Photo } from '../../library/photo.js';
import { decode } from '../../pictures/decode/decode.js';
import { type Encoded, encode } from '../../pictures/encode.js';
import type { RenderOptions } from '../../pictures/render.js';
import { refuseIfTooLargeToWrite, resized, decodedSizeOf } from '../../pictures/resize.js';
import { fromPixels, pixelsOf } from '../../pictures/sharp.js';
import { Failure } from '../../system/errors.js';

/** Below this, fewer pixels look better than coarser ones. */
const leastQuality = 65;
/** Above this, bytes buy nothing that can be seen. */
const mostQuality = 91;
const leastSide = 32;

export async function renderWithinBytes(
  photo: Photo,
  options: RenderOptions,
  limit: number,
): Promise<Encoded> {
  const image = await decode(photo, options);
  const whole = await decodedSizeOf(image, photo);
  refuseIfTooLargeToWrite(whole, options);
  const full = await pixelsOf(resized(image, whole, options));

  let pixels = full;
  const attempt = (quality: number): Promise<Encoded> => {
    options.signal?.throwIfAborted();
    return encode(fromPixels(pixels), photo, { ...options, quality });
  };
  let tooHigh = options.quality ?? mostQuality;
  let best = await attempt(tooHigh);
  if (best.bytes.length <= limit) return best;

  const lossless = options.format === 'png' || options.format === 'tiff';
  let quality = lossless ? tooHigh : Math.min(leastQuality, tooHigh);
  if (quality < tooHigh) best = await attempt(quality);
  while (best.bytes.length > limit) {
    const longer = Math.max(pixels.width, pixels.height);
    if (longer <= leastSide) {
      throw new Failure({
        cause: `it can't be made as small as ${prettyBytes(limit)}`,
        remedy: 'Allow more bytes',
      });
    }
    // Bytes go roughly with the number of pixels.
    const side = Math.max(leastSide, Math.floor(longer * 0.98 * Math.sqrt(limit / best.bytes.length)));
    pixels = await pixelsOf(resized(fromPixels(full), full, { size: { width: side, height: side } }));
    best = await attempt(quality);
  }
  while (tooHigh - quality > 1 && best.bytes.length < 0.95 * limit) {
    const middle = (quality + tooHigh) >> 1;
    const tried = await attempt(middle);
    if (tried.bytes.length > limit) tooHigh = middle;
    else [best, quality] = [tried, middle];
  }
  return best;
}
