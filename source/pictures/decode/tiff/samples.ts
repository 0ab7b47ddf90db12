// The numbers that a TIFF holds for its pixels: in strips or tiles, with channels together or apart.
import { damaged, unsupported } from '../../../metadata/containers/bytes.js';
import {
  type TiffLayout,
  hasCommonCompression,
  sampleFormats,
} from '../../../metadata/containers/images/tiff-layout.js';
import { imageTags, layoutTags } from '../../../metadata/exif/tags.js';
import { type Directory, type Tiff, integerOf, integersOf } from '../../../metadata/exif/tiff.js';
import { limits } from '../../../system/limits.js';
import { decompressed } from './decompress.js';

/** Gives the sample at an index of a row. Whole numbers come without their sign. */
type Reader = (row: Buffer, index: number) => number;

/** Floating point in 16 or 24 bits. */
function smallFloat(value: number, bits: number): number {
  const [exponentBits, fractionBits] = bits === 16 ? [5, 10] : [7, 16];
  const exponent = (value >> fractionBits) & ((1 << exponentBits) - 1);
  const fraction = (value & ((1 << fractionBits) - 1)) / (1 << fractionBits);
  const bias = (1 << (exponentBits - 1)) - 1;
  const size = exponent === 0 ? fraction * 2 ** (1 - bias) : (1 + fraction) * 2 ** (exponent - bias);
  return value >> (bits - 1) ? -size : size;
}

function readerFor({ bits, sampleFormat }: TiffLayout, littleEndian: boolean): Reader {
  const size = bits / 8;
  const whole: Reader = littleEndian
    ? (row, index) => row.readUIntLE(index * size, size)
    : (row, index) => row.readUIntBE(index * size, size);
  if (sampleFormat === sampleFormats.float) {
    if (bits === 16 || bits === 24) return (row, index) => smallFloat(whole(row, index), bits);
    if (bits === 32)
      return (row, index) => (littleEndian ? row.readFloatLE(index * 4) : row.readFloatBE(index * 4));
    if (bits === 64)
      return (row, index) => (littleEndian ? row.readDoubleLE(index * 8) : row.readDoubleBE(index * 8));
  } else if (sampleFormat <= sampleFormats.signed && bits > 0 && bits <= 32) {
    if (Number.isInteger(size)) return whole;
    return (row, index) => {
      let value = 0;
      for (let bit = index * bits, end = bit + bits; bit < end; bit++)
        value = value * 2 + (((row[bit >> 3] ?? 0) >> (7 - (bit & 7))) & 1);
      return value;
    };
  }
  throw unsupported(`a TIFF with this kind of ${bits}-bit sample`);
}

const predictors = { none: 1, differences: 2, floatingPoint: 3 };

/** Each sample was stored as its difference from that of the pixel before, `step` bytes back. */
function addUp(row: Buffer, size: number, step: number, littleEndian: boolean): void {
  for (let at = step; at < row.length; at += size) {
    for (let byte = 0, carry = 0; byte < size; byte++) {
      const place = at + (littleEndian ? byte : size - 1 - byte);
      carry += (row[place] ?? 0) + (row[place - step] ?? 0);
      row[place] = carry;
      carry >>= 8;
    }
  }
}

/** The highest bytes of all the row's samples come first, then the next highest. The result is big-endian. */
function gathered(row: Buffer, size: number): Buffer {
  const result = Buffer.allocUnsafe(row.length);
  const count = row.length / size;
  for (let index = 0; index < count; index++) {
    for (let byte = 0; byte < size; byte++) result[index * size + byte] = row[byte * count + index] ?? 0;
  }
  return result;
}

/** No compression that is read here makes data smaller than by this much. */
const bestRatio = 4096;
const mostBytesInPiece = 2 ** 31;
const largestTile = 4096 ** 2;

/** The first `wanted` channels of a run of pixels, and the index in the picture of the run's first pixel. */
export type RunVisitor = (samples: Float64Array, pixel: number) => void;

/** Visits the whole picture a run at a time; or, to sample it, only every `skip`th row. */
export function visitRuns(
  tiff: Tiff,
  directory: Directory,
  layout: TiffLayout,
  { wanted, skip = 1 }: { wanted: number; skip?: number },
  visit: RunVisitor,
): void {
  const { width, height, channels, bits, compression } = layout;
  const value = (tag: number): number | undefined => integerOf(tiff, directory.get(tag));
  const predictor = value(layoutTags.predictor) ?? predictors.none;
  if (!hasCommonCompression(layout) || value(layoutTags.fillOrder) === 2)
    throw unsupported('a TIFF with this kind of colour and compression');
  if (predictor > predictors.floatingPoint || (predictor > predictors.none && bits % 8 !== 0))
    throw unsupported('a TIFF with this kind of compression');
  const read = readerFor(layout, tiff.littleEndian && predictor !== predictors.floatingPoint);

  const isTiled = directory.has(layoutTags.tileWidth);
  const pieceWidth = value(layoutTags.tileWidth) || width;
  const pieceHeight = isTiled
    ? value(layoutTags.tileHeight) || height
    : Math.min(value(layoutTags.rowsPerStrip) || height, height);
  const [offsets, lengths] = [
    directory.get(layoutTags.tileOffsets) ?? directory.get(imageTags.stripOffsets),
    directory.get(layoutTags.tileLengths) ?? directory.get(imageTags.stripLengths),
  ].map((entry) => integersOf(tiff, entry, 16 * limits.parts));
  const [across, down] = [Math.ceil(width / pieceWidth), Math.ceil(height / pieceHeight)];
  const [planes, together] = value(layoutTags.planes) === 2 ? [wanted, 1] : [1, channels];
  const rowBytes = Math.ceil((pieceWidth * together * bits) / 8);
  const isMostlyPadding = across * pieceWidth * down * pieceHeight > 4 * width * height + largestTile;
  if (isMostlyPadding || rowBytes * pieceHeight > mostBytesInPiece)
    throw unsupported('a TIFF of this kind and size');

  const rowsOf = (index: number, rows: number): Buffer => {
    const stored = tiff.bytes.read(offsets?.[index] ?? tiff.bytes.size, lengths?.[index] ?? rowBytes * rows);
    const isPlausible = stored.length * bestRatio >= rowBytes * rows;
    const piece = isPlausible ? decompressed(stored, compression, rowBytes * pieceHeight) : undefined;
    if (!piece || piece.length < rowBytes * rows) throw damaged('the TIFF is damaged or cut short');
    return piece;
  };
  const restored = (row: Buffer): Buffer => {
    if (predictor === predictors.differences) addUp(row, bits / 8, (together * bits) / 8, tiff.littleEndian);
    if (predictor !== predictors.floatingPoint) return row;
    addUp(row, 1, together, true);
    return gathered(row, bits / 8);
  };

  for (let piece = 0; piece < across * down; piece++) {
    const [left, top] = [(piece % across) * pieceWidth, Math.floor(piece / across) * pieceHeight];
    const [columns, rows] = [Math.min(pieceWidth, width - left), Math.min(pieceHeight, height - top)];
    const firstRow = (skip - (top % skip)) % skip;
    if (firstRow >= rows) continue;
    const parts = Array.from({ length: planes }, (_, plane) => rowsOf(plane * across * down + piece, rows));
    const samples = new Float64Array(columns * wanted);
    for (let y = firstRow; y < rows; y += skip) {
      for (const [plane, part] of parts.entries()) {
        const row = restored(part.subarray(y * rowBytes, (y + 1) * rowBytes));
        for (let x = 0; x < columns; x++) {
          for (let channel = 0; channel < wanted / planes; channel++)
            samples[x * wanted + plane + channel] = read(row, x * together + channel);
        }
      }
      visit(samples, (top + y) * width + left);
    }
  }
}
