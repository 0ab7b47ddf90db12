import { inMemory } from '../containers/bytes.js';
import { readWebp, webpChunksOf } from '../containers/images/webp.js';
import { integerBytes } from '../exif/tiff-writer.js';
import type { Blocks } from './splice.js';

const flags = { alpha: 0x10, exif: 0x08, xmp: 0x04 };

export const webpChunk = (type: string, content: Buffer): Buffer =>
  Buffer.concat([
    Buffer.from(type),
    integerBytes(content.length, 4, true),
    content,
    Buffer.alloc(content.length % 2),
  ]);

export function webpWith(file: Buffer, { exif, xmp }: Blocks): Buffer {
  const bytes = inMemory(file);
  const chunks = webpChunksOf(bytes).map((chunk) => ({
    type: chunk.type,
    content: bytes.read(chunk.offset, chunk.length),
  }));
  const named = (wanted: string): Buffer | undefined => chunks.find(({ type }) => type === wanted)?.content;

  // Only the extended form of the format has room for metadata.
  const { width = 1, height = 1 } = readWebp(bytes).size ?? {};
  const transparent = ((named('VP8L')?.[4] ?? 0) & 0x10) !== 0;
  const features = Buffer.from(
    named('VP8X') ??
      Buffer.concat([
        integerBytes(transparent ? flags.alpha : 0, 4, true),
        integerBytes(width - 1, 3, true),
        integerBytes(height - 1, 3, true),
      ]),
  );
  features.writeUInt8(features.readUInt8() | (exif ? flags.exif : 0) | (xmp ? flags.xmp : 0));

  const ending = Object.entries({ EXIF: exif ?? named('EXIF'), 'XMP ': xmp ?? named('XMP ') });
  const body = Buffer.concat([
    webpChunk('VP8X', features),
    ...chunks
      .filter(({ type }) => !['VP8X', 'EXIF', 'XMP '].includes(type))
      .map(({ type, content }) => webpChunk(type, content)),
    ...ending.flatMap(([type, content]) => (content ? webpChunk(type, content) : [])),
  ]);
  const trailer = file.subarray(file.readUInt32LE(4) + 8);
  return Buffer.concat([
    Buffer.from('RIFF'),
    integerBytes(body.length + 4, 4, true),
    Buffer.from('WEBP'),
    body,
    trailer,
  ]);
}
