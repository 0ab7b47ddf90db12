// The TIFF structure, which EXIF blocks and most RAW formats share: directories of tagged entries.
import { limits } from '../../system/limits.js';
import type { Bytes, ByteView } from '../containers/bytes.js';

export interface TiffEntry {
  tag: number;
  type: number;
  count: number;
  /** Where the entry itself lies. */
  at: number;
  /** Where its value lies, and how long that is. */
  offset: number;
  length: number;
}

export type Directory = Map<number, TiffEntry>;

export interface Tiff {
  bytes: Bytes;
  littleEndian: boolean;
  /** BigTIFF, whose counts and offsets take eight bytes. */
  big: boolean;
  /** Where the first directory lies. */
  first: number;
}

export const types = { byte: 1, ascii: 2, short: 3, long: 4, rational: 5, undefined: 7, signedRational: 10 };

export const typeSizes = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

export function integerAt(
  { littleEndian }: Pick<Tiff, 'littleEndian'>,
  buffer: Buffer,
  at: number,
  size: number,
): number {
  let value = 0;
  for (let index = 0; index < size; index++) {
    const byte = buffer[littleEndian ? at + size - 1 - index : at + index];
    if (byte === undefined) throw new RangeError('An integer lies past the end of its buffer');
    value = value * 256 + byte;
  }
  return value;
}

function integerFrom(tiff: Tiff, offset: number, size: number): number | undefined {
  const { buffer, start, end } = tiff.bytes.peek(offset, size);
  return end - start === size ? integerAt(tiff, buffer, start, size) : undefined;
}

const wordSize = ({ big }: Tiff): number => (big ? 8 : 4);
const entrySize = ({ big }: Tiff): number => (big ? 20 : 12);

export function openTiff(bytes: Bytes): Tiff | undefined {
  const { buffer, start, end } = bytes.peek(0, 16);
  const order = buffer[start];
  if (end - start < 8 || order !== buffer[start + 1] || (order !== 0x49 && order !== 0x4d)) return undefined;
  const tiff = { bytes, littleEndian: order === 0x49, big: false, first: 0 };
  tiff.big = end - start === 16 && integerAt(tiff, buffer, start + 2, 2) === 43;
  tiff.first = integerAt(tiff, buffer, start + wordSize(tiff), wordSize(tiff));
  return tiff;
}

/** A directory's entries as they are stored. */
export interface EntryTable extends ByteView {
  /** Where the first lies. */
  offset: number;
  count: number;
}

/** Without an offset, or with one that leads nowhere, the table is empty. */
export function entryTableAt(tiff: Tiff, directory = 0): EntryTable {
  const countSize = tiff.big ? 8 : 2;
  const offset = directory + countSize;
  const count = directory >= 8 ? Math.min(integerFrom(tiff, directory, countSize) ?? 0, 0xffff) : 0;
  const { buffer, start, end } = tiff.bytes.peek(offset, count * entrySize(tiff));
  return { buffer, start, end, offset, count };
}

/** `at` is in the table's buffer. An entry whose value lies outside the content counts for nothing. */
function entryAt(
  tiff: Tiff,
  { buffer, start, offset: first }: EntryTable,
  at: number,
): TiffEntry | undefined {
  const word = wordSize(tiff);
  const type = integerAt(tiff, buffer, at + 2, 2);
  const count = integerAt(tiff, buffer, at + 4, word);
  const length = count * (typeSizes[type] ?? 0);
  const place = first + at - start;
  const offset = length <= word ? place + 4 + word : integerAt(tiff, buffer, at + 4 + word, word);
  if (length === 0 || offset + length > tiff.bytes.size) return undefined;
  return { tag: integerAt(tiff, buffer, at, 2), type, count, at: place, offset, length };
}

/** For a few tags this is quicker than `directoryAt`. Entries should be in order, but not all cameras keep to that. */
export function findEntry(tiff: Tiff, table: EntryTable, tag: number): TiffEntry | undefined {
  const { buffer, start, end } = table;
  const step = entrySize(tiff);
  const first = tiff.littleEndian ? tag & 0xff : tag >> 8;
  const second = tiff.littleEndian ? tag >> 8 : tag & 0xff;
  for (let at = start; at + step <= end; at += step) {
    const entry = buffer[at] === first && buffer[at + 1] === second && entryAt(tiff, table, at);
    if (entry) return entry;
  }
  return undefined;
}

/** A directory's entries. Of two with one tag, the first counts. */
export function directoryAt(tiff: Tiff, offset: number | undefined): Directory {
  const directory: Directory = new Map();
  const table = entryTableAt(tiff, offset);
  for (let at = table.start; at + entrySize(tiff) <= table.end; at += entrySize(tiff)) {
    const entry = entryAt(tiff, table, at);
    if (entry && !directory.has(entry.tag)) directory.set(entry.tag, entry);
  }
  return directory;
}

/** Where the directory after this one lies, if there is one. */
export function nextDirectory(tiff: Tiff, directory: number): number | undefined {
  const { offset, count } = entryTableAt(tiff, directory);
  return (count > 0 && integerFrom(tiff, offset + count * entrySize(tiff), wordSize(tiff))) || undefined;
}

export const valueOf = (tiff: Tiff, entry: TiffEntry | undefined): Buffer | undefined =>
  entry && entry.length <= limits.metadataBytes ? tiff.bytes.read(entry.offset, entry.length) : undefined;

/** The first few values of an entry that holds sizes or offsets. */
export function integersOf(tiff: Tiff, entry: TiffEntry | undefined, most = 16): number[] {
  if (!entry) return [];
  const size = entry.length / entry.count;
  const count = Math.min(entry.count, most);
  const values = tiff.bytes.read(entry.offset, count * size);
  const integers = [];
  for (let index = 0; index < count; index++) integers.push(integerAt(tiff, values, index * size, size));
  return integers;
}

export const integerOf = (tiff: Tiff, entry: TiffEntry | undefined): number | undefined =>
  entry && integerFrom(tiff, entry.offset, entry.length / entry.count);
