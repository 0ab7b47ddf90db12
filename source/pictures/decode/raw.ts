// A RAW file is shown by the preview that its camera put into it. Its sensor data is never developed.
import type { Sharp } from 'sharp';
import { inMemory } from '../../metadata/containers/bytes.js';
import { embeddedIn, embeddedJpeg } from '../../metadata/containers/embedded.js';
import { turnedSize } from '../../metadata/orientation.js';
import { headerOf } from '../../metadata/read.js';
import { unlessRefused } from '../../system/files/files.js';
import type { Size } from '../../system/settings/values.js';
import { fromPixels, open } from '../sharp.js';
import { asShown } from './embedded.js';
import { withOrientationAndProfile, impliedProfile } from './jpeg.js';
import type { OpenFile } from './open-file.js';
import { plainPreviewIn } from './plain-preview.js';
import { type PictureSource, covers, sameShape } from './source.js';
import { withOrientation } from './upright.js';

/** The largest preview; or the smallest of the same shape that has the pixels `needed`. */
export async function rawPreview(
  file: OpenFile,
  source: PictureSource,
  needed?: Size,
): Promise<Sharp | undefined> {
  const found = await file.parse((bytes) => {
    const header = headerOf(bytes, source.path);
    const previews = embeddedIn(bytes, header.format);
    const largest = previews.at(-1);
    const plain = plainPreviewIn(bytes);
    const isBest = plain && (!largest || (plain.bits === 8 && plain.width > largest.width));
    const pixels = isBest ? unlessRefused(plain.read) : undefined;
    if (pixels) return { pixels, size: pixels, stored: header.size ?? pixels };
    if (!largest) return undefined;
    const enough = (one: Size): boolean =>
      !!needed && sameShape(one, largest) && covers(turnedSize(one, source.orientation), needed);
    const size = previews.find(enough) ?? largest;
    const jpeg = embeddedJpeg(bytes, size);
    return { jpeg, size, stored: header.size ?? size, profile: impliedProfile(inMemory(jpeg), header) };
  });
  if (!found) return undefined;
  const { size, stored } = found;
  // A few programs store the preview already upright.
  const upright = (source.orientation ?? 1) >= 5 && size.height > size.width && stored.width > stored.height;
  if (found.pixels) return withOrientation(fromPixels(found.pixels), upright ? 1 : source.orientation);
  const { jpeg, profile } = found;
  // One of another shape than the sensor has black bars, or else is the crop that the photographer chose.
  const whole = (): Sharp =>
    open(withOrientationAndProfile(jpeg, upright ? 1 : source.orientation, profile)).autoOrient();
  return upright ? whole() : ((await asShown(jpeg, size, stored, source, profile)) ?? whole());
}
