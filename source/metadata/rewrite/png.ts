import { inMemory } from '../containers/bytes.js';
import { chunksOf, keywordOf, pngChunk, textKeywords } from '../containers/images/png.js';
import { type Blocks, type Splice, spliced } from './splice.js';

/** ImageMagick's way to keep IPTC, which has no chunk of its own. */
const iptcKeyword = 'Raw profile type iptc';

export function pngWith(file: Buffer, { exif, xmp, iptc, note }: Blocks & { note?: string }): Buffer {
  const bytes = inMemory(file);
  const chunks = chunksOf(bytes);
  const pixels = (chunks.find(({ type }) => type === 'IDAT')?.offset ?? 8) - 8;
  const wanted = new Map([
    ['eXIf', exif && pngChunk('eXIf', exif)],
    [textKeywords.xmp, xmp && pngChunk('iTXt', textKeywords.xmp, '\0\0\0\0\0', xmp)],
    [
      iptcKeyword,
      iptc && pngChunk('tEXt', iptcKeyword, `\0\niptc\n${iptc.length}\n${iptc.toString('hex')}\n`),
    ],
    [textKeywords.note, note === undefined ? undefined : pngChunk('tEXt', textKeywords.note, '\0', note)],
  ]);
  const removals = chunks
    .filter((chunk) => wanted.get(keywordOf(bytes, chunk) ?? chunk.type))
    .map(({ offset, length }): Splice => ({
      offset: offset - 8,
      length: length + 12,
      bytes: Buffer.alloc(0),
    }));
  const additions = [...wanted.values()].flatMap((chunk) =>
    chunk ? { offset: pixels, length: 0, bytes: chunk } : [],
  );
  return spliced(file, [...additions, ...removals]);
}
