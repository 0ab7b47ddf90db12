// JPEG XL (ISO/IEC 18181): a codestream, either bare or in boxes beside its metadata.
import { brotliDecompressSync } from 'node:zlib';
import { limits } from '../../../system/limits.js';
import type { Size } from '../../../system/settings/values.js';
import { formatOfName } from '../../formats.js';
import { type Bytes, blockAt, damaged, holdsText, unlessDamaged } from '../bytes.js';
import type { Header } from '../header.js';
import { type Box, boxesIn } from '../iso-media/boxes.js';
import { bareExif } from './png.js';

const codestreamSignature = '\xff\x0a';
const boxesSignature = '\0\0\0\x0cJXL \r\n\x87\n';

export const isJxl = (start: Buffer): boolean =>
  holdsText(start, codestreamSignature) || holdsText(start, boxesSignature);

/** Two bytes are too few to go by, so a bare codestream must also be named as a picture. */
export const mayBeJxl = (bytes: Bytes, name: string): boolean =>
  formatOfName(name) !== undefined || holdsText(bytes.read(0, 12), boxesSignature);

/** Gives the next so many bits, of which the lowest comes first. */
type Bits = (count: number) => number;

function bitsOf(buffer: Buffer): Bits {
  let at = 0;
  return (count) => {
    let value = 0;
    for (let bit = 0; bit < count; bit++, at++)
      value += ((buffer.readUInt8(at >> 3) >> (at & 7)) & 1) * 2 ** bit;
    return value;
  };
}

/** Two bits choose among four ways to write a number. Each is a count of bits, and what to add to them. */
function chosen(bits: Bits, counts: number[], offsets: number[]): number {
  const way = bits(2);
  return bits(counts[way] ?? 0) + (offsets[way] ?? 0);
}

// prettier-ignore
const ratios = [[1, 1], [12, 10], [4, 3], [3, 2], [16, 9], [5, 4], [2, 1]] as const;

function sizeBy(bits: Bits, side: () => number): Size {
  const height = side();
  const ratio = ratios[bits(3) - 1];
  return { width: ratio ? Math.floor((height * ratio[0]) / ratio[1]) : side(), height };
}

function pictureSize(bits: Bits): Size {
  const isSmall = bits(1);
  return sizeBy(bits, () => (isSmall ? 8 * (bits(5) + 1) : chosen(bits, [9, 13, 18, 30], [1, 1, 1, 1])));
}

function skipPreviewSize(bits: Bits): void {
  const counts = bits(1) ? [0, 0, 5, 9] : [6, 8, 10, 12];
  sizeBy(bits, () => chosen(bits, counts, []));
}

export interface Codestream {
  size: Size;
  turn: number;
  animated: boolean;
  /** One frame of eight bits a channel, with no transparency. */
  isPlain: boolean;
}

/** More than all the fields that are read here can take. */
const headerBytes = 64;

/** The codestream may be split among several boxes at any byte. Each part starts with its number. */
function startOfCodestream(bytes: Bytes, boxes: Box[] | undefined): Buffer {
  if (!boxes) return bytes.read(0, headerBytes);
  const parts = boxes
    .filter(({ type }) => type === 'jxlc' || type === 'jxlp')
    .slice(0, headerBytes)
    .map(({ type, offset, length }) => ({ offset, length, skipped: type === 'jxlp' ? 4 : 0 }));
  let start = Buffer.alloc(0);
  for (const { offset, length, skipped } of parts) {
    if (start.length >= headerBytes) break;
    start = Buffer.concat([start, bytes.read(offset, Math.min(length, 2 * headerBytes)).subarray(skipped)]);
  }
  return start;
}

const boxesOf = (bytes: Bytes): Box[] | undefined =>
  holdsText(bytes.read(0, 12), boxesSignature) ? boxesIn(bytes) : undefined;

export function codestreamOf(bytes: Bytes, boxes = boxesOf(bytes)): Codestream {
  const start = startOfCodestream(bytes, boxes);
  if (!holdsText(start, codestreamSignature)) throw damaged('the JPEG XL ends before its picture starts');
  const bits = bitsOf(start.subarray(2));
  const found = { size: pictureSize(bits), turn: 1, animated: false, isPlain: true };
  const isAllDefault = bits(1);
  if (isAllDefault) return found;
  const hasExtraFields = bits(1);
  if (hasExtraFields) {
    found.turn = bits(3) + 1;
    if (bits(1)) pictureSize(bits); // The size at which it asks to be shown.
    if (bits(1)) skipPreviewSize(bits);
    if (bits(1)) return { ...found, animated: true, isPlain: false };
  }
  const isFloat = bits(1);
  if (isFloat || chosen(bits, [0, 0, 0, 6], [8, 10, 12, 1]) !== 8) return { ...found, isPlain: false };
  bits(1); // Whether 16 bits are enough to decode it.
  const hasExtraChannels = bits(2) !== 0;
  return { ...found, isPlain: !hasExtraChannels };
}

/** A `brob` box holds the type of another box, and then its content in Brotli. */
function blockOf(bytes: Bytes, boxes: Box[], wanted: string): Buffer | undefined {
  const box = boxes.find(
    ({ type, offset }) => type === wanted || (type === 'brob' && holdsText(bytes.read(offset, 4), wanted)),
  );
  const content = box && blockAt(bytes, box);
  if (!content || box.type === wanted) return content;
  try {
    return brotliDecompressSync(content.subarray(4), { maxOutputLength: limits.metadataBytes });
  } catch {
    return undefined; // Damaged, or past the limit. The picture is good without it.
  }
}

export function readJxl(bytes: Bytes): Header {
  const boxes = boxesOf(bytes);
  const { size, turn, animated } = codestreamOf(bytes, boxes);
  const exif = boxes && blockOf(bytes, boxes, 'Exif');
  return {
    format: 'jxl',
    size,
    turn,
    animated,
    // The box starts with the count of bytes to skip before the block.
    exif: exif && unlessDamaged(() => bareExif(exif.subarray(4 + exif.readUInt32BE()))),
    xmp: boxes && blockOf(bytes, boxes, 'xml '),
  };
}
