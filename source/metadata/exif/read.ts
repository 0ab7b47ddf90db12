import { TiffCore } from 'exifr/src/segment-parsers/tiff-exif.mjs';
import { decodeLoosely } from '../../system/text/text.js';
import { type Bytes, inMemory } from '../containers/bytes.js';
import type { Location } from '../facts/facts.js';
import { locationAt } from '../facts/location.js';
import { gpsTags, imageTags, photoTags } from './tags.js';
import {
  type Directory,
  type TiffEntry,
  type Tiff,
  directoryAt,
  openTiff,
  types,
  valueOf,
  integerOf,
  integersOf,
} from './tiff.js';

/** The values in one directory. What is missing, blank or of the wrong type is `undefined`. */
export interface ExifValues {
  text: (tag: number) => string | undefined;
  number: (tag: number) => number | undefined;
  numbers: (tag: number) => number[];
  bytes: (tag: number) => Buffer | undefined;
}

export interface Exif {
  image: ExifValues;
  photo: ExifValues;
  location: () => Location | undefined;
}

const knownImageTags = new Set([...Object.values(imageTags), photoTags.original]);
/** Those that nearly every file has, and that are only ever written, are passed over. */
const neverRead = [
  'version',
  'components',
  'makerNote',
  'flashpixVersion',
  'colourSpace',
  'interoperability',
];
const knownPhotoTags = new Set(
  Object.entries(photoTags).flatMap(([name, tag]) => (neverRead.includes(name) ? [] : tag)),
);

/** exifr reads numbers. It wants the block in memory, so it gets only as much as it needs, and only then. */
function numberReader(tiff: Tiff): (entry: TiffEntry | undefined) => number[] {
  let parser: TiffCore | undefined;
  let reach = 0;
  return (entry) => {
    if (!entry || entry.type > 13 || entry.count > 16) return [];
    if (entry.type === types.short) return integersOf(tiff, entry);
    const end = Math.max(entry.at + 12, entry.offset + entry.length);
    if (!parser || end > reach) {
      parser = new TiffCore(tiff.bytes.read(0, (reach = end + 256)));
      parser.parseHeader();
    }
    const value = parser.parseTag(entry.at, entry.tag, '') ?? '';
    return typeof value === 'string' ? [] : typeof value === 'number' ? [value] : Array.from(value);
  };
}

function valuesIn(
  tiff: Tiff,
  numbersOf: (entry: TiffEntry | undefined) => number[],
  directory: Directory,
): ExifValues {
  return {
    bytes: (tag) => valueOf(tiff, directory.get(tag)),
    numbers: (tag) => numbersOf(directory.get(tag)),
    number: (tag) => numbersOf(directory.get(tag)).find(Number.isFinite),
    // Whatever its type, since some cameras store text under another.
    text(tag) {
      const stored = valueOf(tiff, directory.get(tag));
      if (!stored) return undefined;
      const end = stored.indexOf(0);
      const text = stored.toString('latin1', 0, end < 0 ? undefined : end);
      return (
        (/[\x80-\xff]/.test(text) ? decodeLoosely(stored.subarray(0, text.length)) : text).trim() || undefined
      );
    },
  };
}

function locationIn(gps: ExifValues): Location | undefined {
  const degrees = (tag: number, side: number, negative: string): number => {
    const [whole = NaN, minutes, seconds] = gps.numbers(tag);
    return (
      (whole + (minutes || 0) / 60 + (seconds || 0) / 3600) * (gps.text(side)?.startsWith(negative) ? -1 : 1)
    );
  };
  return locationAt(
    degrees(gpsTags.latitude, gpsTags.north, 'S'),
    degrees(gpsTags.longitude, gpsTags.east, 'W'),
  );
}

/** Opens a bare EXIF block. Entries are checked against its bounds here, since exifr gives up at the first bad one. */
export function openExif(block: Buffer | Bytes | undefined): Exif | undefined {
  const tiff = block && openTiff('read' in block ? block : inMemory(block));
  if (!tiff || tiff.big) return undefined;
  const numbersOf = numberReader(tiff);
  const first = directoryAt(tiff, tiff.first, knownImageTags);
  const below = (tag: number, wanted?: Set<number>): ExifValues =>
    valuesIn(tiff, numbersOf, directoryAt(tiff, integerOf(tiff, first.get(tag)), wanted));
  return {
    image: valuesIn(tiff, numbersOf, first),
    photo: below(imageTags.photo, knownPhotoTags),
    location: () => (first.has(imageTags.gps) ? locationIn(below(imageTags.gps)) : undefined),
  };
}
