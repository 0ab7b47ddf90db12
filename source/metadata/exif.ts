import { TiffCore } from 'exifr/src/segment-parsers/tiff-exif.mjs';
import { decodeLoosely } from '../system/text.js';
import { inMemory } from './bytes.js';
import type { Place } from './facts.js';
import { placeAt } from './place.js';
import { gpsTags, imageTags, photoTags } from './tags.js';
import { type Directory, type Tiff, directoryAt, openTiff, types, valueOf, wholeOf } from './tiff.js';

/** The values in one directory. What is missing, blank or of the wrong type is `undefined`. */
export interface Values {
  text: (tag: number) => string | undefined;
  number: (tag: number) => number | undefined;
  numbers: (tag: number) => number[];
  bytes: (tag: number) => Buffer | undefined;
}

export interface Exif {
  image: Values;
  photo: Values;
  location: () => Place | undefined;
}

const knownImageTags = new Set([...Object.values(imageTags), photoTags.original]);
const knownPhotoTags = new Set(Object.values(photoTags));

function valuesIn(tiff: Tiff, parser: TiffCore, directory: Directory): Values {
  const bytes = (tag: number): Buffer | undefined => valueOf(tiff, directory.get(tag));
  const parsed = (tag: number, most: number): ReturnType<TiffCore['parseTag']> => {
    const entry = directory.get(tag);
    return entry && entry.type <= 13 && entry.count <= most ? parser.parseTag(entry.at, tag, '') : undefined;
  };
  const numbers = (tag: number): number[] => {
    const value = parsed(tag, 16) ?? '';
    return typeof value === 'string' ? [] : typeof value === 'number' ? [value] : Array.from(value);
  };
  return {
    bytes,
    numbers,
    number: (tag) => numbers(tag).find(Number.isFinite),
    text(tag) {
      const value = directory.get(tag)?.type === types.ascii ? parsed(tag, 65_536) : '\ufffd';
      if (typeof value !== 'string') return undefined;
      // exifr takes all text for UTF-8, and some cameras store text under another type.
      const stored = value.includes('\ufffd') ? bytes(tag) : undefined;
      const text = stored ? decodeLoosely(stored) : value === '\ufffd' ? '' : value;
      const end = text.indexOf('\0');
      return (end < 0 ? text : text.slice(0, end)).trim() || undefined;
    },
  };
}

function locationIn(gps: Values): Place | undefined {
  const degrees = (tag: number, side: number, negative: string): number => {
    const [whole = NaN, minutes, seconds] = gps.numbers(tag);
    return (
      (whole + (minutes || 0) / 60 + (seconds || 0) / 3600) * (gps.text(side)?.startsWith(negative) ? -1 : 1)
    );
  };
  return placeAt(
    degrees(gpsTags.latitude, gpsTags.north, 'S'),
    degrees(gpsTags.longitude, gpsTags.east, 'W'),
  );
}

/** Opens a bare EXIF block. Entries are checked against its bounds here, since exifr gives up at the first bad one. */
export function openExif(block: Buffer | undefined): Exif | undefined {
  const tiff = block && openTiff(inMemory(block));
  if (!tiff || tiff.big) return undefined;
  const parser = new TiffCore(block);
  parser.parseHeader();
  const first = directoryAt(tiff, tiff.first, knownImageTags);
  const below = (tag: number, wanted?: Set<number>): Values =>
    valuesIn(tiff, parser, directoryAt(tiff, wholeOf(tiff, first.get(tag)), wanted));
  return {
    image: valuesIn(tiff, parser, first),
    photo: below(imageTags.photo, knownPhotoTags),
    location: () => (first.has(imageTags.gps) ? locationIn(below(imageTags.gps)) : undefined),
  };
}
