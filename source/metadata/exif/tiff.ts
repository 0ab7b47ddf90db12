// The TIFF structure, which EXIF blocks and most RAW formats share: directories of tagged entries.
import { limits } from '../../system/limits.js';
import type { Bytes } from '../containers/bytes.js';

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
  if (size === 2) return littleEndian ? buffer.readUInt16LE(at) : buffer.readUInt16BE(at);
  if (size === 4) return littleEndian ? buffer.readUInt32LE(at) : buffer.readUInt32BE(at);
  if (size === 8) return Number(littleEndian ? buffer.readBigUInt64LE(at) : buffer.readBigUInt64BE(at));
  return buffer.readUInt8(at);
}

export function openTiff(bytes: Bytes): Tiff | undefined {
  const start = bytes.read(0, 16);
  const littleEndian = start[0] === 0x49;
  if (start.length < 8 || start[0] !== start[1] || !(littleEndian || start[0] === 0x4d)) return undefined;
  const big = start.length === 16 && integerAt({ littleEndian }, start, 2, 2) === 43;
  return { bytes, littleEndian, big, first: integerAt({ littleEndian }, start, big ? 8 : 4, big ? 8 : 4) };
}

function layoutAt(tiff: Tiff, offset: number): { start: number; count: number; step: number; word: number } {
  const [countSize, step, word] = tiff.big ? [8, 20, 8] : [2, 12, 4];
  const head = tiff.bytes.read(offset, countSize);
  const count = offset >= 8 && head.length === countSize ? integerAt(tiff, head, 0, countSize) : 0;
  return { start: offset + countSize, count: Math.min(count, 0xffff), step, word };
}

/** A directory's entries, or only the `wanted` ones. An entry whose value lies outside the content is left out. */
export function directoryAt(tiff: Tiff, offset: number | undefined, wanted?: ReadonlySet<number>): Directory {
  const directory: Directory = new Map();
  if (offset === undefined) return directory;
  const { start, count: entries, step, word } = layoutAt(tiff, offset);
  const table = tiff.bytes.read(start, entries * step);
  const high = tiff.littleEndian ? 1 : 0;
  for (let at = 0; at + step <= table.length; at += step) {
    const tag = ((table[at + high] ?? 0) << 8) | (table[at + 1 - high] ?? 0);
    if ((wanted && !wanted.has(tag)) || directory.has(tag)) continue;
    const type = integerAt(tiff, table, at + 2, 2);
    const count = integerAt(tiff, table, at + 4, word);
    const length = count * (typeSizes[type] ?? 0);
    const value = length <= word ? start + at + 4 + word : integerAt(tiff, table, at + 4 + word, word);
    if (length > 0 && value + length <= tiff.bytes.size) {
      directory.set(tag, { tag, type, count, at: start + at, offset: value, length });
    }
  }
  return directory;
}

/** Where the directory after this one lies, if there is one. */
export function nextDirectory(tiff: Tiff, offset: number): number | undefined {
  const { start, count, step, word } = layoutAt(tiff, offset);
  const link = tiff.bytes.read(start + count * step, word);
  return (count > 0 && link.length === word && integerAt(tiff, link, 0, word)) || undefined;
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
  integersOf(tiff, entry, 1)[0];
