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

/** Pixels as an uncompressed TIFF, which is the cheapest way to hand sharp a picture together with its profile. */
export function bareTiff(
  data: Uint8Array,
  { width, height }: Size,
  channels: number,
  profile: Buffer | undefined,
  { bits = 8, colours = 3, fields = [] }: Options = {},
): Buffer {
  const photometric =
    colours === 1 ? photometrics.blackIsZero : colours === 3 ? photometrics.rgb : photometrics.cmyk;
  const short = (tag: number, value: number) => numberField(tag, 'short', value, true);
  const long = (tag: number, value: number) => numberField(tag, 'long', value, true);
  const headerFor = (start: number): Buffer => {
    const image = [
      long(imageTags.width, width),
      long(imageTags.height, height),
      long(imageTags.stripOffsets, start),
      long(imageTags.stripLengths, data.length),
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
  const tiff = Buffer.allocUnsafeSlow(header.length + data.length);
  tiff.set(header);
  tiff.set(data, header.length);
  return tiff;
}
