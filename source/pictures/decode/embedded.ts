// The small pictures inside a file, which can be shown for it at a fraction of the cost.
import type { Sharp } from 'sharp';
import { type Bytes, unlessDamaged } from '../../metadata/containers/bytes.js';
import { embeddedIn } from '../../metadata/containers/embedded.js';
import type { Header } from '../../metadata/containers/header.js';
import { heifThumbnails } from '../../metadata/containers/iso-media/heif.js';
import { positionAfter, turnedSize } from '../../metadata/orientation.js';
import { showsEdit } from '../../metadata/provenance/edit-signs.js';
import { headerOf } from '../../metadata/read.js';
import { Failure } from '../../system/errors.js';
import type { Size } from '../../system/settings/values.js';
import { type RawPixels, fromPixels, open, pixelsOf } from '../sharp.js';
import { decodeHeicThumbnail } from './heic/heic.js';
import { withOrientationAndProfile, profileFor } from './jpeg.js';
import type { OpenFile } from './open-file.js';
import { type PictureSource, covers, sameShape, scaledTo } from './source.js';

/** Cuts out the middle of a picture, provided that what is cut away is black bars. */
function withoutBars(pixels: RawPixels, inner: Size, orientation: number): RawPixels | undefined {
  const { data, width, height, channels } = pixels;
  const [left, top] = [(width - inner.width) >> 1, (height - inner.height) >> 1];
  // JPEG smears a bar into the picture beside it, so a little more is cut than is checked.
  const [x0, y0] = [left && left + 1, top && top + 1];
  const kept = { width: left ? inner.width - 2 : width, height: top ? inner.height - 2 : height };
  const turned = turnedSize(kept, orientation);
  const position = positionAfter(kept, orientation);
  const result = Buffer.allocUnsafe(kept.width * kept.height * channels);
  let bright = 0;
  for (let y = 0, from = 0; y < height; y++) {
    for (let x = 0; x < width; x++, from += channels) {
      if (x >= x0 && x < x0 + kept.width && y >= y0 && y < y0 + kept.height) {
        const to = (position.y(x - x0, y - y0) * turned.width + position.x(x - x0, y - y0)) * channels;
        for (let channel = 0; channel < channels; channel++) result[to + channel] = data[from + channel] ?? 0;
      } else if (x < left - 2 || y < top - 2 || x >= width - left + 2 || y >= height - top + 2) {
        bright += Number((data[from + 1] ?? 0) > 40);
      }
    }
  }
  return bright > 8 ? undefined : { ...turned, channels, data: result };
}

/** An embedded JPEG as the picture would look, or `undefined` where it has another shape, and not by black bars. */
export async function asShown(
  jpeg: Buffer,
  size: Size,
  stored: Size,
  source: PictureSource,
  profile?: Buffer,
): Promise<Sharp | undefined> {
  if (sameShape(size, stored))
    return open(withOrientationAndProfile(jpeg, source.orientation, profile)).autoOrient();
  const inner = scaledTo(stored, size);
  if (size.width * size.height > 4e6 || Math.min(inner.width, inner.height) < 8) return undefined;
  const pixels = withoutBars(
    await pixelsOf(open(withOrientationAndProfile(jpeg, 1, profile))),
    inner,
    source.orientation ?? 1,
  );
  return pixels && fromPixels(pixels);
}

function findEmbedded(
  bytes: Bytes,
  header: Header,
  source: PictureSource,
  needed: Size,
  signal?: AbortSignal,
): (() => Promise<Sharp | undefined>) | undefined {
  const { format, size: stored } = header;
  if (!stored) return undefined;
  if (format === 'heic') {
    const shown = turnedSize(stored, header.turn);
    const size = unlessDamaged(() => heifThumbnails(bytes))?.find(
      (one) => sameShape(one, shown) && covers(one, needed),
    );
    return size && (() => decodeHeicThumbnail(source.path, size, signal));
  }
  if (format !== 'jpeg' || showsEdit(bytes, header)) return undefined;
  const found = embeddedIn(bytes, format).find((one) =>
    covers(turnedSize(scaledTo(stored, one), source.orientation), needed),
  );
  if (!found) return undefined;
  const jpeg = bytes.read(found.offset, found.length);
  const profile = profileFor(bytes, header);
  return () => asShown(jpeg, found, stored, source, profile);
}

/** The smallest embedded picture that has the pixels needed, where nothing suggests that it is stale. */
export async function embeddedPictureFor(
  { path, parse }: OpenFile,
  source: PictureSource,
  needed: Size,
  signal?: AbortSignal,
): Promise<Sharp | undefined> {
  if (source.format !== 'jpeg' && source.format !== 'heic') return undefined;
  try {
    const found = await parse((bytes) => findEmbedded(bytes, headerOf(bytes, path), source, needed, signal));
    return await found?.();
  } catch (error) {
    if (error instanceof Failure) return undefined; // The picture itself may still be good.
    throw error;
  }
}

/** For the moment that it is on the screen, a JPEG's thumbnail will do even if the file has been through an editor. */
export async function roughThumbnailOf(
  { path, parse }: OpenFile,
  source: PictureSource,
): Promise<Sharp | undefined> {
  const found = await parse((bytes) => {
    const stored = headerOf(bytes, path).size;
    const [smallest] = embeddedIn(bytes, 'jpeg');
    return stored && smallest && { stored, smallest, jpeg: bytes.read(smallest.offset, smallest.length) };
  });
  return found && asShown(found.jpeg, found.smallest, found.stored, source);
}
