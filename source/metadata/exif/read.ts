import { TiffCore } from 'exifr/src/segment-parsers/tiff-exif.mjs';
import { limits } from '../../system/limits.js';
import { decodeLoosely } from '../../system/text/text.js';
import { type Bytes, inMemory } from '../containers/bytes.js';
import type { Location } from '../facts/facts.js';
import { locationAt } from '../facts/location.js';
import { gpsTags, imageTags } from './tags.js';
import {
  type EntryTable,
  type TiffEntry,
  type Tiff,
  entryTableAt,
  findEntry,
  openTiff,
  types,
  valueOf,
  integerOf,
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

const mostNumbers = 16;
/** exifr reads numbers. Setting it up takes far longer than that, so each value is copied to where it looks. */
const numberRoom = Buffer.alloc(mostNumbers * 8);
const parser = new TiffCore(numberRoom);

function numbersOf(tiff: Tiff, entry: TiffEntry | undefined): number[] {
  if (!entry || entry.type > 13 || entry.type === types.ascii || entry.count > mostNumbers) return [];
  const value = tiff.bytes.read(entry.offset, entry.length);
  numberRoom.set(value);
  parser.chunk.le = tiff.littleEndian;
  const type = entry.type === types.undefined ? types.byte : entry.type;
  const numbers = [];
  const size = entry.length / entry.count;
  for (let at = 0; at + size <= value.length; at += size) numbers.push(parser.parseTagValue(type, at));
  return numbers;
}

/** Whatever its type, since some cameras store text under another. */
function textOf(tiff: Tiff, entry: TiffEntry | undefined): string | undefined {
  if (!entry || entry.length > limits.metadataBytes) return undefined;
  const { buffer, start, end } = tiff.bytes.peek(entry.offset, entry.length);
  let stop = start;
  let bits = 0;
  while (stop < end && buffer[stop] !== 0) bits |= buffer[stop++] ?? 0;
  const text =
    bits < 0x80 ? buffer.toString('latin1', start, stop) : decodeLoosely(buffer.subarray(start, stop));
  return text.trim() || undefined;
}

const valuesIn = (tiff: Tiff, table: EntryTable): ExifValues => ({
  bytes: (tag) => valueOf(tiff, findEntry(tiff, table, tag)),
  text: (tag) => textOf(tiff, findEntry(tiff, table, tag)),
  numbers: (tag) => numbersOf(tiff, findEntry(tiff, table, tag)),
  number(tag) {
    const entry = findEntry(tiff, table, tag);
    if (entry?.type === types.short && entry.count === 1) return integerOf(tiff, entry);
    return entry && numbersOf(tiff, entry).find(Number.isFinite);
  },
});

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
  const first = entryTableAt(tiff, tiff.first);
  const below = (link: TiffEntry | undefined): ExifValues =>
    valuesIn(tiff, entryTableAt(tiff, integerOf(tiff, link)));
  return {
    image: valuesIn(tiff, first),
    photo: below(findEntry(tiff, first, imageTags.photo)),
    location() {
      const link = findEntry(tiff, first, imageTags.gps);
      return link && locationIn(below(link));
    },
  };
}
