import { imageTags } from '../../metadata/exif/tags.js';
import { buildExif, numberField } from '../../metadata/exif/tiff-writer.js';
import { types } from '../../metadata/exif/tiff.js';
import type { Size } from '../../system/settings/values.js';

const layoutTags = { bitsPerSample: 0x102, samples: 0x115, extraSamples: 0x152, profile: 0x8773 };
const [rgb, uncompressed, plainAlpha] = [2, 1, 2];

/** Pixels as an uncompressed TIFF, which is the cheapest way to hand sharp a picture together with its profile. */
export function bareTiff(
  data: Uint8Array,
  { width, height }: Size,
  channels: number,
  profile: Buffer | undefined,
): Buffer {
  const short = (tag: number, value: number) => numberField(tag, 'short', value, true);
  const long = (tag: number, value: number) => numberField(tag, 'long', value, true);
  const headerFor = (start: number): Buffer => {
    const image = [
      long(imageTags.width, width),
      long(imageTags.height, height),
      long(imageTags.stripOffsets, start),
      long(imageTags.stripLengths, data.length),
      short(imageTags.compression, uncompressed),
      short(imageTags.photometric, rgb),
      short(layoutTags.bitsPerSample, 8),
      short(layoutTags.samples, channels),
      ...(channels === 4 ? [short(layoutTags.extraSamples, plainAlpha)] : []),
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
