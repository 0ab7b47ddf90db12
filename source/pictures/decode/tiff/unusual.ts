// Makes a plain TIFF of one that sharp gets wrong: floating point, Lab, odd depths, and extra channels.
import { type Bytes, damaged } from '../../../metadata/containers/bytes.js';
import {
  type TiffLayout,
  colourCountOf,
  extraChannels,
  isLab,
  layoutOf,
  photometrics,
  sampleFormats,
} from '../../../metadata/containers/images/tiff-layout.js';
import { imageTags, layoutTags } from '../../../metadata/exif/tags.js';
import { fieldsOf, swapped } from '../../../metadata/exif/tiff-writer.js';
import {
  type Directory,
  type Tiff,
  directoryAt,
  integerAt,
  openTiff,
  valueOf,
} from '../../../metadata/exif/tiff.js';
import { bareTiff } from '../bare-tiff.js';
import { isLinearGrey } from '../profiles.js';
import { type White, srgbOfLab, srgbOfLinear } from './colour.js';
import { visitRuns } from './samples.js';

interface Picture {
  tiff: Tiff;
  directory: Directory;
  layout: TiffLayout;
  colours: number;
}

const withSign = (value: number, bits: number): number =>
  value >= 2 ** (bits - 1) ? value - 2 ** bits : value;

/** The colour samples of some rows from all over the picture. */
function someSamples({ tiff, directory, layout, colours }: Picture): number[] {
  const found: number[] = [];
  const step = 1 + colours * Math.floor(layout.width / 256);
  visitRuns(tiff, directory, layout, { wanted: colours, skip: Math.ceil(layout.height / 64) }, (samples) => {
    for (let at = 0; at < samples.length; at += step) found.push(samples[at] ?? 0);
  });
  return found.filter(Number.isFinite);
}

/** How samples become levels from 0 to 1. */
interface Scale {
  level: (sample: number) => number;
  /** Whether those are amounts of light, and not yet on a screen's curve. */
  isLinear?: boolean;
}

/**
 * TIFF doesn't say what is white in floating point. It is nearly always 1, with highlights above that. Colour is
 * linear, unless the file states its primaries, for which TIFF 6.0 implies a gamma of 2.2.
 */
function floatScale(picture: Picture): Scale {
  const samples = someSamples(picture);
  if (samples.filter((sample) => sample > 2).length <= samples.length / 2) {
    const isLinear =
      picture.layout.photometric === photometrics.rgb && !picture.directory.has(layoutTags.primaries);
    return { level: (sample) => sample, isLinear };
  }
  const highest = samples.reduce((a, b) => Math.max(a, b));
  const white = [255, 65_535].find((top) => highest > top / 4 && highest < top * 1.1) ?? highest;
  return { level: (sample) => sample / white };
}

function scaleOf(picture: Picture): Scale {
  const { bits, sampleFormat } = picture.layout;
  // Lab's colours have scales of their own, so there this serves only for transparency.
  if (sampleFormat === sampleFormats.float)
    return isLab(picture.layout) ? { level: (sample) => sample } : floatScale(picture);
  const [half, top] = [2 ** (bits - 1), 2 ** bits - 1];
  if (sampleFormat !== sampleFormats.signed) return { level: (sample) => sample / top };
  const hasNegatives = someSamples(picture).some((sample) => sample >= half);
  return {
    level: (sample) =>
      hasNegatives ? (withSign(sample, bits) + half) / top : withSign(sample, bits) / (half - 1),
  };
}

/** D50, as in Photoshop and ICC profiles, unless the file names a bluer one. */
function whiteOf({ tiff, directory }: Picture): White {
  const stated = valueOf(tiff, directory.get(layoutTags.whitePoint));
  const x = stated?.length === 16 ? integerAt(tiff, stated, 0, 4) / integerAt(tiff, stated, 4, 4) : undefined;
  return x !== undefined && x < 0.33 ? 'd65' : 'd50';
}

/** Writes the levels of the pixel whose samples start at `at`. */
type Converter = (samples: Float64Array, at: number, levels: Float64Array) => void;

function labConverter(picture: Picture): Converter {
  const { bits, sampleFormat, photometric } = picture.layout;
  const [white, unit] = [whiteOf(picture), 2 ** (bits - 8)];
  const isFloat = sampleFormat === sampleFormats.float;
  const isIcc = photometric === photometrics.iccLab;
  const lightest = isFloat ? 100 : isIcc ? 255 * unit : 2 ** bits - 1;
  const axis = (sample = 0): number => {
    if (picture.colours === 1) return 0;
    return isFloat ? sample : isIcc ? sample / unit - 128 : withSign(sample, bits) / unit;
  };
  return (samples, at, levels) =>
    levels.set(
      srgbOfLab(((samples[at] ?? 0) * 100) / lightest, axis(samples[at + 1]), axis(samples[at + 2]), white),
    );
}

function plainConverter(
  picture: Picture,
  { level, isLinear }: Scale,
  hasProfile: boolean,
  premultipliedBy: number | undefined,
): Converter {
  const isInverted = picture.layout.photometric === photometrics.whiteIsZero;
  return (samples, at, levels) => {
    const alpha = premultipliedBy === undefined ? 1 : level(samples[at + premultipliedBy] ?? 0) || 1;
    for (let channel = 0; channel < picture.colours; channel++) {
      const value = level(samples[at + channel] ?? 0) / alpha;
      levels[channel] = isInverted ? 1 - value : isLinear && !hasProfile ? srgbOfLinear(value) : value;
    }
  };
}

/** Where among a pixel's samples its transparency is. An extra channel that the file doesn't explain is taken for it. */
function alphaOf({ layout: { extras, channels }, colours }: Picture): number | undefined {
  const index =
    extras.length === 0 ? 0 : extras.findIndex((kind) => Object.values(extraChannels).includes(kind));
  const at = index + (extras.length === 0 ? colours : channels - extras.length);
  return index >= 0 && at >= colours && at < channels ? at : undefined;
}

const keptTags = [
  imageTags.orientation,
  layoutTags.xResolution,
  layoutTags.yResolution,
  layoutTags.resolutionUnit,
];

export function plainTiffOf(bytes: Bytes): Buffer {
  const tiff = openTiff(bytes);
  if (!tiff) throw damaged('the TIFF is damaged or cut short');
  const directory = directoryAt(tiff, tiff.first);
  const layout = layoutOf(tiff, directory);
  const { width, height, channels, extras } = layout;
  const picture = { tiff, directory, layout, colours: colourCountOf(layout) ?? Infinity };
  if (channels < picture.colours || channels > 64 || !width || !height) throw damaged('the TIFF is damaged');

  const stated = isLab(layout) ? undefined : valueOf(tiff, directory.get(layoutTags.profile));
  // sharp heeds a grey profile only at eight bits, where a linear one leaves few tones in the shadows.
  const isLinear = stated !== undefined && picture.colours === 1 && isLinearGrey(stated);
  const profile = isLinear ? undefined : stated;
  const alphaAt = alphaOf(picture);
  const isPremultiplied = extras.includes(extraChannels.premultipliedAlpha);
  const scale = scaleOf(picture);
  const convert = isLab(layout)
    ? labConverter(picture)
    : plainConverter(
        picture,
        isLinear ? { ...scale, isLinear } : scale,
        profile !== undefined,
        isPremultiplied ? alphaAt : undefined,
      );

  const colours = isLab(layout) ? 3 : picture.colours;
  const levels = new Float64Array(colours + Number(alphaAt !== undefined));
  const bits = profile && layout.bits > 8 && colours === 3 ? 16 : 8;
  const data = new (bits === 16 ? Uint16Array : Uint8Array)(width * height * levels.length);
  const [wanted, top] = [alphaAt === undefined ? picture.colours : alphaAt + 1, 2 ** bits - 1];
  visitRuns(tiff, directory, layout, { wanted }, (samples, pixel) => {
    for (let at = 0, to = pixel * levels.length; at < samples.length; at += wanted) {
      convert(samples, at, levels);
      if (alphaAt !== undefined) levels[colours] = scale.level(samples[at + alphaAt] ?? 0);
      for (let channel = 0; channel < levels.length; channel++)
        data[to++] = Math.min(1, Math.max(0, levels[channel] ?? 0)) * top + 0.5;
    }
  });
  const kept = fieldsOf(tiff, directory, (tag) => keptTags.includes(tag));
  return bareTiff(new Uint8Array(data.buffer), layout, levels.length, profile, {
    bits,
    colours,
    fields: tiff.littleEndian ? kept : kept.map(swapped),
  });
}
