// How one picture of a TIFF file stores its pixels.
import { imageTags, layoutTags } from '../../exif/tags.js';
import { type Directory, type Tiff, directoryAt, integerOf, integersOf, openTiff } from '../../exif/tiff.js';
import type { Bytes } from '../bytes.js';

export const photometrics = {
  whiteIsZero: 0,
  blackIsZero: 1,
  rgb: 2,
  cmyk: 5,
  yCbCr: 6,
  cieLab: 8,
  iccLab: 9,
  colourFilterArray: 32803,
  /** Sensor data with every colour at every pixel, which a lossy DNG stores as an ordinary JPEG. */
  linearRaw: 34892,
};

export const compressions = { none: 1, lzw: 5, deflate: 8, packBits: 32773, oldDeflate: 32946 };

export const sampleFormats = { unsigned: 1, signed: 2, float: 3 };

/** What a channel after the colours is. Any other is a mask or a further ink, and no part of the look. */
export const extraChannels = { premultipliedAlpha: 1, alpha: 2 };

export interface TiffLayout {
  width: number;
  height: number;
  photometric: number | undefined;
  compression: number;
  channels: number;
  /** In each sample. */
  bits: number;
  sampleFormat: number;
  extras: number[];
}

export function layoutOf(tiff: Tiff, directory: Directory): TiffLayout {
  const value = (tag: number): number | undefined => integerOf(tiff, directory.get(tag));
  return {
    width: value(imageTags.width) ?? 0,
    height: value(imageTags.height) ?? 0,
    photometric: value(imageTags.photometric),
    compression: value(imageTags.compression) ?? compressions.none,
    channels: value(layoutTags.channels) ?? 1,
    bits: value(layoutTags.bits) ?? 1,
    sampleFormat: value(layoutTags.sampleFormat) ?? sampleFormats.unsigned,
    extras: integersOf(tiff, directory.get(layoutTags.extraChannels), 64),
  };
}

export function firstLayoutOf(bytes: Bytes): TiffLayout | undefined {
  const tiff = openTiff(bytes);
  return tiff && layoutOf(tiff, directoryAt(tiff, tiff.first));
}

const colourCounts = new Map([
  [photometrics.whiteIsZero, 1],
  [photometrics.blackIsZero, 1],
  [photometrics.rgb, 3],
  [photometrics.cmyk, 4],
  [photometrics.cieLab, 3],
  [photometrics.iccLab, 3],
]);

export const isLab = ({ photometric }: TiffLayout): boolean =>
  photometric === photometrics.cieLab || photometric === photometrics.iccLab;

/** How many of the channels are colours. Lab may have its lightness alone. */
export const colourCountOf = (layout: TiffLayout): number | undefined =>
  isLab(layout) && layout.channels - layout.extras.length === 1
    ? 1
    : colourCounts.get(layout.photometric ?? -1);

export const hasCommonCompression = ({ compression }: TiffLayout): boolean =>
  Object.values(compressions).includes(compression);

/** Whether it is of a kind that sharp refuses, or gives as black, white or partly transparent without a word. */
export function isUnusual(layout: TiffLayout): boolean {
  const { channels, bits, sampleFormat, extras } = layout;
  const colours = colourCountOf(layout);
  if (!colours) return false;
  return (
    (isLab(layout) && (channels > colours || hasCommonCompression(layout))) ||
    sampleFormat === sampleFormats.signed ||
    sampleFormat === sampleFormats.float ||
    !(channels === 1 ? [1, 2, 4, 8, 16] : [8, 16]).includes(bits) ||
    channels > colours + 1 ||
    (channels > colours && extras[0] === 0 && hasCommonCompression(layout))
  );
}
