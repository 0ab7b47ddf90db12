import { compressions, extraChannels, photometrics } from '../../metadata/containers/images/tiff-layout.js';
import { imageTags, layoutTags } from '../../metadata/exif/tags.js';
import { type TiffField, buildExif, numberField } from '../../metadata/exif/tiff-writer.js';
import { types } from '../../metadata/exif/tiff.js';
import type { Size } from '../../system/settings/values.js';

interface Options {
  /** Sixteen are little-endian. */
  bits?: number;
  /** 1 for grey, 3 for RGB and 4 for CMYK. A further channel is transparency. */
  colours?: number;
  /** Little-endian. */
  fields?: TiffField[];
}

/**
 * An uncompressed TIFF, which is the cheapest way to hand sharp a picture together with its profile. `pixels` is the
 * part of it that is still to be filled.
 */
export function emptyTiff(
  length: number,
  { width, height }: Size,
  channels: number,
  profile: Buffer | undefined,
  { bits = 8, colours = 3, fields = [] }: Options = {},
): { tiff: Buffer; pixels: Buffer } {
  const photometric =
    colours === 1 ? photometrics.blackIsZero : colours === 3 ? photometrics.rgb : photometrics.cmyk;
  const short = (tag: number, value: number) => numberField(tag, 'short', value, true);
  const long = (tag: number, value: number) => numberField(tag, 'long', value, true);
  const headerFor = (start: number): Buffer => {
    const image = [
      long(imageTags.width, width),
      long(imageTags.height, height),
      long(imageTags.stripOffsets, start),
      long(imageTags.stripLengths, length),
      short(imageTags.compression, compressions.none),
      short(imageTags.photometric, photometric),
      short(layoutTags.bits, bits),
      short(layoutTags.channels, channels),
      ...(channels > colours ? [short(layoutTags.extraChannels, extraChannels.alpha)] : []),
      ...fields,
      ...(profile
        ? [{ tag: layoutTags.profile, type: types.undefined, count: profile.length, value: profile }]
        : []),
    ];
    return buildExif({ image }, true);
  };
  const header = headerFor(headerFor(0).length);
  // Not from Node's shared pool, so that it can be handed to another thread.
  const tiff = Buffer.allocUnsafeSlow(header.length + length);
  tiff.set(header);
  return { tiff, pixels: tiff.subarray(header.length) };
}

export function bareTiff(
  data: Uint8Array,
  size: Size,
  channels: number,
  profile?: Buffer,
  options?: Options,
): Buffer {
  const { tiff, pixels } = emptyTiff(data.length, size, channels, profile, options);
  pixels.set(data);
  return tiff;
}

/** Drops the alpha channel where it says nothing. bmp-ts gives zero throughout for an opaque picture. */
export function rgbaTiff(rgba: Uint8Array, size: Size, profile?: Buffer): Buffer {
  const alpha = rgba[3];
  let uniform = alpha === 0 || alpha === 255;
  for (let at = 3; uniform && at < rgba.length; at += 4) uniform = rgba[at] === alpha;
  if (!uniform) return bareTiff(rgba, size, 4, profile);
  const { tiff, pixels } = emptyTiff((rgba.length / 4) * 3, size, 3, profile);
  for (let from = 0, to = 0; to < pixels.length; from += 4, to += 3) {
    pixels[to] = rgba[from] ?? 0;
    pixels[to + 1] = rgba[from + 1] ?? 0;
    pixels[to + 2] = rgba[from + 2] ?? 0;
  }
  return tiff;
}
