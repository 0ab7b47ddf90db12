// Few programs heed a PNG's orientation tag, so its pixels are turned: at their own depth, with their own palette.
import { promisify } from 'node:util';
import { deflate, inflate } from 'node:zlib';
import { isOutOfMemory } from '../../system/errors.js';
import type { Size } from '../../system/settings/values.js';
import { damaged, inMemory } from '../containers/bytes.js';
import { chunksOf, pngChunk } from '../containers/images/png.js';
import { positionAfter, turnedSize } from '../orientation.js';
import { type Splice, spliced } from './splice.js';

const channelsOfColourType = [1, 0, 3, 1, 2, 0, 4];

/** Adam7's passes: first column, first row, and the steps across and down. */
const interlacedPasses = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function paeth(left: number, up: number, corner: number): number {
  const [a, b, c] = [Math.abs(up - corner), Math.abs(left - corner), Math.abs(left + up - 2 * corner)];
  return a <= b && a <= c ? left : b <= c ? up : corner;
}

/** What a row's filter predicts for one byte, from the bytes before and above it. */
function predicted(filter: number, row: Buffer, above: Buffer, at: number, step: number): number {
  const left = at < step ? 0 : (row[at - step] ?? 0);
  const up = above[at] ?? 0;
  if (filter === 4) return paeth(left, up, at < step ? 0 : (above[at - step] ?? 0));
  return filter === 1 ? left : filter === 2 ? up : (left + up) >> 1;
}

/** Gives rows of the turned picture, each after a byte for its filter. */
function turnedRows(
  data: Buffer,
  size: Size,
  bits: number,
  interlaced: boolean,
  orientation: number,
): Buffer {
  const turned = turnedSize(size, orientation);
  const stride = 1 + Math.ceil((turned.width * bits) / 8);
  const rows = Buffer.alloc(stride * turned.height);
  const { x: toX, y: toY } = positionAfter(size, orientation);
  const step = Math.ceil(bits / 8);
  let at = 0;
  for (const [left = 0, top = 0, across = 1, down = 1] of interlaced ? interlacedPasses : [[]]) {
    const length = Math.ceil((Math.ceil((size.width - left) / across) * bits) / 8);
    let above: Buffer = Buffer.alloc(Math.max(0, length));
    for (let y = top; y < size.height && length > 0; y += down, at += 1 + length) {
      const filter = data[at] ?? 0;
      const row = data.subarray(at + 1, at + 1 + length);
      if (row.length < length || filter > 4) throw damaged('the PNG is damaged or cut short');
      for (let byte = 0; filter > 0 && byte < length; byte++)
        row[byte] = (row[byte] ?? 0) + predicted(filter, row, above, byte, step);
      for (let x = left, from = 0; x < size.width; x += across, from += bits) {
        const to = toX(x, y) * bits;
        const target = toY(x, y) * stride + 1 + (to >>> 3);
        if (bits >= 8)
          for (let byte = 0; byte < step; byte++) rows[target + byte] = row[(from >>> 3) + byte] ?? 0;
        else {
          const value = ((row[from >>> 3] ?? 0) >> (8 - bits - (from & 7))) & ((1 << bits) - 1);
          rows[target] = (rows[target] ?? 0) | (value << (8 - bits - (to & 7)));
        }
      }
      above = row;
    }
  }
  // Paeth's filter suits photographs; palettes and small depths do best with none.
  for (let y = turned.height - 1; bits > 8 && y > 0; y--) {
    const [row, above] = [
      rows.subarray(y * stride + 1, (y + 1) * stride),
      rows.subarray((y - 1) * stride + 1, y * stride),
    ];
    for (let byte = row.length - 1; byte >= 0; byte--)
      row[byte] = (row[byte] ?? 0) - predicted(4, row, above, byte, step);
    rows[y * stride] = 4;
  }
  return rows;
}

/** Every chunk is kept, but for Apple's `iDOT`, which holds offsets into the old pixels. */
export async function turnedPng(file: Buffer, orientation: number): Promise<Buffer> {
  const chunks = chunksOf(inMemory(file));
  const contents = (wanted: string): Buffer[] =>
    chunks
      .filter(({ type }) => type === wanted)
      .map(({ offset, length }) => file.subarray(offset, offset + length));
  const header = Buffer.concat(contents('IHDR'), 13);
  const size = { width: header.readUInt32BE(0), height: header.readUInt32BE(4) };
  const bits = header.readUInt8(8) * (channelsOfColourType[header.readUInt8(9)] ?? 0);
  const most = Math.ceil((size.width * size.height * bits) / 8) + size.height * 4 + 1024;
  const data = await promisify(inflate)(Buffer.concat(contents('IDAT')), { maxOutputLength: most }).catch(
    (error: unknown) => {
      if (isOutOfMemory(error)) throw error;
    },
  );
  if (!data || bits === 0 || data.length * 8 < size.width * size.height * bits)
    throw damaged('the PNG is damaged or cut short');
  const pixels = await promisify(deflate)(turnedRows(data, size, bits, header[12] === 1, orientation));

  const { width, height } = turnedSize(size, orientation);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  header[12] = 0;
  const density = Buffer.concat(contents('pHYs'), 9);
  const sideways = Buffer.concat([density.subarray(4, 8), density.subarray(0, 4), density.subarray(8)]);
  const fresh = new Map([
    ['IHDR', pngChunk('IHDR', header)],
    ['pHYs', pngChunk('pHYs', orientation >= 5 ? sideways : density)],
    ['IDAT', pngChunk('IDAT', pixels)],
    ['iDOT', Buffer.alloc(0)],
  ]);
  const splices = chunks.flatMap(({ type, offset, length }): Splice[] => {
    const bytes = fresh.get(type);
    if (bytes) fresh.set(type, Buffer.alloc(0));
    return bytes ? [{ offset: offset - 8, length: length + 12, bytes }] : [];
  });
  return spliced(file, splices);
}
