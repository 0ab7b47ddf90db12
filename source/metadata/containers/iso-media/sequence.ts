// An AVIF or HEIC sequence: a track of frames, with or without a still picture to stand for it.
import type { Size } from '../../../system/settings/values.js';
import { integerBytes } from '../../exif/tiff-writer.js';
import { type Bytes, type ByteRange, damaged, holdsText, inMemory } from '../bytes.js';
import { type Box, boxOf, boxesIn, childBoxesOf, contentOf, makeBox } from './boxes.js';

export const hasStill = (bytes: Bytes, top: Box[]): boolean =>
  boxOf(childBoxesOf(bytes, boxOf(top, 'meta'), 4), 'pitm') !== undefined;

interface Frame extends ByteRange {
  size: Size;
  /** Says how the frames are coded. */
  entry: Box;
}

/** The fixed fields of a visual sample entry, which its boxes follow. */
const entryFields = 78;

export function firstFrameOf(bytes: Bytes, top: Box[]): Frame {
  const inside = (boxes: Box[], type: string): Box[] => childBoxesOf(bytes, boxOf(boxes, type));
  const startOf = (box: Box | undefined, length: number): Buffer =>
    contentOf(bytes, box && { offset: box.offset, length: Math.min(length, box.length) });
  // Transparency is a track of another kind.
  const media = inside(top, 'moov')
    .filter(({ type }) => type === 'trak')
    .slice(0, 16)
    .map((track) => inside(childBoxesOf(bytes, track), 'mdia'))
    .find((boxes) => ['pict', 'vide'].some((kind) => holdsText(startOf(boxOf(boxes, 'hdlr'), 12), kind, 8)));
  const table = inside(inside(media ?? [], 'minf'), 'stbl');
  const [entry] = childBoxesOf(bytes, boxOf(table, 'stsd'), 8);
  if (!entry) throw damaged('the file is cut short, or holds no picture');
  const fields = startOf(entry, entryFields);
  const lengths = startOf(boxOf(table, 'stsz'), 16);
  const longOffsets = boxOf(table, 'co64');
  return {
    entry,
    size: { width: fields.readUInt16BE(24), height: fields.readUInt16BE(26) },
    offset: longOffsets
      ? Number(startOf(longOffsets, 16).readBigUInt64BE(8))
      : startOf(boxOf(table, 'stco'), 12).readUInt32BE(8),
    length: lengths.readUInt32BE(4) || lengths.readUInt32BE(12),
  };
}

const short = (value: number): Buffer => integerBytes(value, 2, false);
const long = (value: number): Buffer => integerBytes(value, 4, false);
const text = (letters: string): Buffer => Buffer.from(letters, 'latin1');

/** A file with the frame as its one item. */
function fileOfFrame(bytes: Bytes, brand: string, { entry, size, offset, length }: Frame): Buffer {
  const frame = bytes.read(offset, length);
  if (frame.length < length) throw damaged('the file is cut short');
  const properties = [
    makeBox('ispe', long(0), long(size.width), long(size.height)),
    ...childBoxesOf(bytes, entry, entryFields)
      .filter(({ type }) => ['av1C', 'hvcC', 'colr'].includes(type))
      .slice(0, 4)
      .map((box) => makeBox(box.type, contentOf(bytes, box))),
  ];
  const [item, one] = [short(1), short(1)];
  const places = Buffer.from(properties.map((_, index) => index + 1));
  const head = (start: number): Buffer =>
    Buffer.concat([
      makeBox('ftyp', text(brand), long(0), text(`${brand}mif1`)),
      makeBox(
        'meta',
        long(0),
        makeBox('hdlr', long(0), long(0), text('pict'), Buffer.alloc(13)),
        makeBox('pitm', long(0), item),
        // Offsets and lengths of four bytes, and one item in one extent.
        makeBox('iloc', long(0), short(0x4400), one, item, short(0), one, long(start), long(length)),
        makeBox(
          'iinf',
          long(0),
          one,
          makeBox('infe', long(2 << 24), item, short(0), text(`${entry.type}\0`)),
        ),
        makeBox(
          'iprp',
          makeBox('ipco', ...properties),
          makeBox('ipma', long(0), long(1), item, Buffer.of(places.length), places),
        ),
      ),
    ]);
  return Buffer.concat([head(head(0).length + 8), makeBox('mdat', frame)]);
}

/** A sequence as a plain still picture, since the decoders take nothing else. `file` may be altered. */
export function asStill(file: Buffer, brand: 'avif' | 'heic'): Buffer {
  const bytes = inMemory(file);
  const top = boxesIn(bytes);
  if (!hasStill(bytes, top)) return fileOfFrame(bytes, brand, firstFrameOf(bytes, top));
  const brands = contentOf(bytes, boxOf(top, 'ftyp'));
  for (let at = 0; at + 4 <= brands.length; at += 4) {
    if (at === 0 || /avis|msf1/.test(brands.toString('latin1', at, at + 4))) brands.write(brand, at);
  }
  for (const { type, start } of top) if (type === 'moov') file.write('free', start + 4);
  return file;
}
