// OS/2's bitmaps differ from those of Windows in their headers and palettes, and in two compressions of their own.
import { damaged, unsupported } from '../../metadata/containers/bytes.js';
import { bmpStart, firstOs2Header } from '../../metadata/containers/images/bmp.js';

const fileHeader = 14;
const windowsHeader = 40;
/** Where each field lies in the header of Windows, which OS/2's second follows as far as it goes. */
const fields = { width: 4, height: 8, bits: 14, compression: 16, colours: 32 };

/** Windows gives these two numbers other meanings, but never at these depths. */
const isHuffman = (compression: number, bits: number): boolean => compression === 3 && bits === 1;
const isRuns = (compression: number, bits: number): boolean => compression === 4 && bits === 24;

const [endOfRow, endOfPicture, jump] = [0, 1, 2];

/** A run is a count and a colour. A count of 0 is followed by one of the three codes, or by so many plain pixels. */
function rowsOfRuns(runs: Buffer, width: number, height: number): Buffer {
  const stride = Math.ceil((width * 3) / 4) * 4;
  if (width * height > runs.length * 255) throw damaged('the BMP is cut short');
  const rows = Buffer.alloc(stride * height);
  for (let [at, x, y] = [0, 0, 0]; y < height;) {
    const [count, code] = [runs.readUInt8(at), runs.readUInt8(at + 1)];
    const rest = rows.subarray(y * stride + Math.min(x, width) * 3, y * stride + width * 3);
    if (count > 0) {
      const colour = Buffer.of(code, runs.readUInt8(at + 2), runs.readUInt8(at + 3));
      rest.subarray(0, count * 3).fill(colour);
      [at, x] = [at + 4, x + count];
    } else if (code === endOfPicture) break;
    else if (code === endOfRow) [at, x, y] = [at + 2, 0, y + 1];
    else if (code === jump) [at, x, y] = [at + 4, x + runs.readUInt8(at + 2), y + runs.readUInt8(at + 3)];
    else {
      runs.copy(rest, 0, at + 2, at + 2 + code * 3);
      [at, x] = [at + 2 + code * 3 + (code % 2), x + code];
    }
  }
  return rows;
}

/** The same picture as Windows would have stored it. One that is so already comes back as it is. */
export function asWindowsBmp(file: Buffer): Buffer {
  const start = bmpStart(file) + fileHeader;
  const [pixelsAt, size] = [file.readUInt32LE(start - 4), file.readUInt32LE(start)];
  const header = Buffer.alloc(windowsHeader);
  if (size === firstOs2Header) {
    file.copy(header, fields.width, start + 4, start + 6);
    file.copy(header, fields.height, start + 6, start + 8);
    file.copy(header, fields.bits - 2, start + 8, start + 12);
  } else file.copy(header, 0, start, start + size);
  const [bits, compression] = [header.readUInt16LE(fields.bits), header.readUInt32LE(fields.compression)];
  const hasRuns = isRuns(compression, bits);
  // 4 and 5 are otherwise a JPEG or a PNG inside, which is meant for printers.
  if (isHuffman(compression, bits) || (!hasRuns && ![0, 1, 2, 3, 6].includes(compression)))
    throw unsupported('a BMP with this kind of compression');
  if (![1, 4, 8, 16, 24, 32].includes(bits)) throw unsupported(`a BMP with ${bits} bits a pixel`);
  if ([windowsHeader, 52, 56, 108, 124].includes(size) && start === fileHeader && !hasRuns) return file;

  const entry = size === firstOs2Header ? 3 : 4;
  const stored = file.subarray(start + size, pixelsAt);
  const palette = Buffer.alloc(bits <= 8 ? 4 << bits : 0);
  for (let index = 0; index * 4 < palette.length; index++)
    palette.set(stored.subarray(index * entry, index * entry + 3), index * 4);
  header.writeUInt32LE(windowsHeader);
  header.writeUInt32LE(0, fields.colours);
  if (hasRuns) header.writeUInt32LE(0, fields.compression);
  const opening = Buffer.alloc(fileHeader);
  opening.write('BM');
  opening.writeUInt32LE(fileHeader + windowsHeader + palette.length, 10);
  const pixels = file.subarray(pixelsAt);
  const [width, height] = [header.readUInt32LE(fields.width), Math.abs(header.readInt32LE(fields.height))];
  return Buffer.concat([opening, header, palette, hasRuns ? rowsOfRuns(pixels, width, height) : pixels]);
}
