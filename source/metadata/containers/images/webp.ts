import type { Size } from '../../../system/settings/values.js';
import { type Bytes, blockAt, damaged, partCounter } from '../bytes.js';
import type { Header } from '../header.js';
import { type Chunk, bareExif } from './png.js';

export function webpChunksOf(bytes: Bytes): Chunk[] {
  const chunks: Chunk[] = [];
  const count = partCounter();
  const end = Math.min(bytes.size, bytes.read(4, 4).readUInt32LE() + 8);
  for (let at = 12; at + 8 <= end;) {
    count();
    const head = bytes.read(at, 8);
    const length = head.readUInt32LE(4);
    chunks.push({ type: head.toString('latin1', 0, 4), offset: at + 8, length });
    at += 8 + length + (length % 2);
  }
  return chunks;
}

function sizeIn(type: string, start: Buffer): Size | undefined {
  if (type === 'VP8X') return { width: start.readUIntLE(4, 3) + 1, height: start.readUIntLE(7, 3) + 1 };
  if (type === 'VP8 ')
    return { width: start.readUInt16LE(6) & 0x3fff, height: start.readUInt16LE(8) & 0x3fff };
  if (type !== 'VP8L') return undefined;
  const bits = start.readUInt32LE(1);
  return { width: (bits & 0x3fff) + 1, height: ((bits >> 14) & 0x3fff) + 1 };
}

export function readWebp(bytes: Bytes): Header {
  const chunks = webpChunksOf(bytes);
  const size = chunks[0] && sizeIn(chunks[0].type, bytes.read(chunks[0].offset, 10));
  if (!size) throw damaged('the WebP ends before its picture starts');
  const block = (wanted: string): Buffer | undefined => {
    const chunk = chunks.find(({ type }) => type === wanted);
    return chunk && blockAt(bytes, chunk);
  };
  const exif = block('EXIF');
  const animated = chunks.some(({ type }) => type === 'ANIM');
  return { format: 'webp', size, exif: exif && bareExif(exif), xmp: block('XMP '), animated };
}
