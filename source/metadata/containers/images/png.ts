import { crc32, inflateSync } from 'node:zlib';
import { limits } from '../../../system/limits.js';
import { iptcInResources } from '../../iptc.js';
import { type Bytes, type ByteRange, blockAt, damaged, holdsText, partCounter } from '../bytes.js';
import type { Header } from '../header.js';
import { signatures } from './jpeg.js';

export const pngSignature = '\x89PNG\r\n\x1a\n';

/** The span is the chunk's content, which has eight bytes before it and four after. */
export interface Chunk extends ByteRange {
  type: string;
}

export function chunksOf(bytes: Bytes): Chunk[] {
  const chunks: Chunk[] = [];
  const count = partCounter();
  for (let at = pngSignature.length; at + 8 <= bytes.size && chunks.at(-1)?.type !== 'IEND';) {
    count();
    const head = bytes.read(at, 8);
    const length = head.readUInt32BE(0);
    chunks.push({ type: head.toString('latin1', 4, 8), offset: at + 8, length });
    at += length + 12;
  }
  return chunks;
}

export function pngChunk(type: string, ...content: (Buffer | string)[]): Buffer {
  const chunk = Buffer.concat([
    Buffer.alloc(4),
    ...[type, ...content].map((part) => Buffer.from(part)),
    Buffer.alloc(4),
  ]);
  chunk.writeUInt32BE(chunk.length - 12);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

export const textKeywords = { xmp: 'XML:com.adobe.xmp', note: 'tintype' };

/** The keyword of a text chunk. */
export function keywordOf(bytes: Bytes, { type, offset, length }: Chunk): string | undefined {
  if (!['tEXt', 'zTXt', 'iTXt'].includes(type)) return undefined;
  return bytes.read(offset, Math.min(length, 80)).toString('latin1').split('\0')[0];
}

function textIn(type: string, content: Buffer): Buffer | undefined {
  const after = content.indexOf(0) + 1;
  // iTXt has a flag and a method, then a language and a translated keyword. zTXt has only a method.
  const start =
    type === 'iTXt'
      ? content.indexOf(0, content.indexOf(0, after + 2) + 1) + 1
      : after + Number(type === 'zTXt');
  if (type === 'tEXt' || (type === 'iTXt' && content[after] === 0)) return content.subarray(start);
  try {
    return inflateSync(content.subarray(start), { maxOutputLength: limits.metadataBytes });
  } catch {
    return undefined; // Damaged, or past the limit. The picture is good without it.
  }
}

/** ImageMagick keeps a block as text: a line with its name, one with its length, then hexadecimal. */
const fromRawProfile = (text: Buffer): Buffer =>
  Buffer.from(text.toString('latin1').trimStart().split('\n').slice(2).join('').replaceAll(' ', ''), 'hex');

/** Some writers leave JPEG's label in front of the block. */
export const bareExif = (block: Buffer): Buffer =>
  holdsText(block, signatures.exif) ? block.subarray(6) : block;

const textReaders: Record<string, (text: Buffer) => Partial<Header>> = {
  [textKeywords.xmp]: (xmp) => ({ xmp }),
  [textKeywords.note]: (text) => ({ note: text.toString() }),
  'Raw profile type xmp': (text) => ({ xmp: fromRawProfile(text) }),
  'Raw profile type exif': (text) => ({ exif: bareExif(fromRawProfile(text)) }),
  'Raw profile type APP1': (text) => ({ exif: bareExif(fromRawProfile(text)) }),
  'Raw profile type iptc': (text) => ({
    iptc: iptcInResources(fromRawProfile(text)) ?? fromRawProfile(text),
  }),
};

export function readPng(bytes: Bytes): Header {
  const chunks = chunksOf(bytes);
  if (chunks[0]?.type !== 'IHDR' || !chunks.some(({ type }) => type === 'IDAT')) {
    throw damaged('the PNG ends before its picture starts');
  }
  const start = bytes.read(chunks[0].offset, 13);
  let found: Partial<Header> = {};
  const unread = new Map(Object.entries(textReaders));
  for (const chunk of chunks) {
    const keyword = keywordOf(bytes, chunk) ?? '';
    const reader = unread.get(keyword);
    const content = (reader ?? chunk.type === 'eXIf') ? blockAt(bytes, chunk) : undefined;
    const text = content && reader && textIn(chunk.type, content);
    unread.delete(keyword);
    if (text) found = { ...reader(text), ...found };
    else if (content && !reader) found.exif = bareExif(content);
  }
  return {
    format: 'png',
    size: { width: start.readUInt32BE(0), height: start.readUInt32BE(4) },
    interlaced: start[12] === 1,
    animated: chunks.some(({ type }) => type === 'acTL'),
    ...found,
  };
}
