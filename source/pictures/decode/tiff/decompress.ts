// TIFF's common compressions. Each stops at the length that is wanted, and gives less where the data runs out.
import { constants, inflateSync } from 'node:zlib';
import { damaged } from '../../../metadata/containers/bytes.js';
import { compressions } from '../../../metadata/containers/images/tiff-layout.js';
import { isOutOfMemory } from '../../../system/errors.js';

function unpackedBits(data: Buffer, length: number): Buffer {
  const result = Buffer.alloc(length);
  let to = 0;
  for (let from = 0; from + 1 < data.length && to < length;) {
    const count = data.readInt8(from++);
    if (count >= 0) to += data.copy(result, to, from, Math.min(data.length, (from += count + 1)));
    else if (count > -128) result.fill(data[from++] ?? 0, to, (to = Math.min(length, to + 1 - count)));
  }
  return result.subarray(0, to);
}

const [clearCode, endCode, firstFreeCode, mostCodes] = [256, 257, 258, 4096];

/** Each code stands for something that has already been written, so the table holds only where that is. */
function fromLzw(data: Buffer, length: number): Buffer {
  const result = Buffer.alloc(length);
  const [starts, lengths] = [new Uint32Array(mostCodes), new Uint32Array(mostCodes)];
  let [to, next, previous] = [0, firstFreeCode, 0];
  for (let bit = 0; to < length;) {
    // Codes grow one code sooner than they need to.
    const width = Math.min(12, 32 - Math.clz32(next + 1));
    if (bit + width > data.length * 8) break;
    const at = Math.floor(bit / 8);
    const window = ((data[at] ?? 0) << 16) | ((data[at + 1] ?? 0) << 8) | (data[at + 2] ?? 0);
    const code = (window >> (24 - width - (bit % 8))) & ((1 << width) - 1);
    bit += width;
    if (code === clearCode) {
      [next, previous] = [firstFreeCode, 0];
      continue;
    }
    if (previous > 0 && next < mostCodes) {
      starts[next] = to - previous;
      lengths[next++] = previous + 1;
    }
    if (code === endCode || code >= next) break;
    previous = code < clearCode ? 1 : (lengths[code] ?? 0);
    if (code < clearCode) result[to++] = code;
    else
      for (let from = starts[code] ?? 0, left = previous; left > 0; left--)
        result[to++] = result[from++] ?? 0;
  }
  return result.subarray(0, to);
}

function inflated(data: Buffer, most: number): Buffer {
  try {
    return inflateSync(data, { maxOutputLength: most, finishFlush: constants.Z_SYNC_FLUSH });
  } catch (error) {
    throw isOutOfMemory(error) ? error : damaged('the TIFF is damaged');
  }
}

/** `length` is that of a whole strip or tile. */
export function decompressed(data: Buffer, compression: number, length: number): Buffer {
  if (compression === compressions.none) return Buffer.from(data.subarray(0, length));
  if (compression === compressions.packBits) return unpackedBits(data, length);
  return compression === compressions.lzw ? fromLzw(data, length) : inflated(data, length);
}
