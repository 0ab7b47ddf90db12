// Canon's current RAW format: a movie whose first track is a JPEG, with each EXIF directory in a box of its own.
import { photoTags } from '../../exif/tags.js';
import { type TiffField, buildExif, fieldsOf } from '../../exif/tiff-writer.js';
import { directoryAt, openTiff } from '../../exif/tiff.js';
import { type Bytes, type ByteRange, damaged, partOf } from '../bytes.js';
import type { Header } from '../header.js';
import { describesPhoto, isMovable, sizeIn } from '../images/tiff.js';
import { type Box, boxOf, boxesIn, childBoxesOf, contentOf, uuidBox, xmpBox } from './boxes.js';

const canonBoxes = (bytes: Bytes, movie: Box[]): Box[] =>
  childBoxesOf(bytes, uuidBox(bytes, movie, '85c0b687820f11e08111f4ce462b6a48'), 16);

export function cr3Previews(bytes: Bytes): ByteRange[] {
  const top = boxesIn(bytes);
  const movie = childBoxesOf(bytes, boxOf(top, 'moov'));
  const table = ['trak', 'mdia', 'minf', 'stbl'].reduce(
    (boxes, type) => childBoxesOf(bytes, boxOf(boxes, type)),
    movie,
  );
  const offsets = contentOf(bytes, boxOf(table, 'co64'));
  const sizes = contentOf(bytes, boxOf(table, 'stsz'));
  const medium = boxOf(
    childBoxesOf(bytes, uuidBox(bytes, top, 'eaf42b5e1c984b88b9fbb7dc406e4d16'), 24),
    'PRVW',
  );
  const spans = [medium, boxOf(canonBoxes(bytes, movie), 'THMB')].flatMap((box) =>
    box ? { offset: box.offset + 16, length: box.length - 16 } : [],
  );
  if (offsets.length < 16 || sizes.length < 12) return spans;
  const length = sizes.readUInt32BE(4) || sizes.readUInt32BE(12);
  return [{ offset: Number(offsets.readBigUInt64BE(8)), length }, ...spans];
}

export function readCr3(bytes: Bytes): Header {
  const top = boxesIn(bytes);
  const boxes = canonBoxes(bytes, childBoxesOf(bytes, boxOf(top, 'moov')));
  const [image, photo, gps] = ['CMT1', 'CMT2', 'CMT4'].map((type) => {
    const box = boxOf(boxes, type);
    const tiff = box && openTiff(partOf(bytes, box));
    return tiff && { tiff, directory: directoryAt(tiff, tiff.first) };
  });
  if (!image) throw damaged('the RAW file is cut short: its list of contents is missing');
  const fields = (part: typeof photo, keep: (tag: number) => boolean): TiffField[] =>
    part ? fieldsOf(part.tiff, part.directory, keep) : [];
  return {
    format: 'cr3',
    size: (photo && sizeIn(photo.tiff, photo.directory, photoTags)) ?? sizeIn(image.tiff, image.directory),
    exif: buildExif(
      { image: fields(image, describesPhoto), photo: fields(photo, isMovable), gps: fields(gps, () => true) },
      image.tiff.littleEndian,
    ),
    xmp: xmpBox(bytes, top),
  };
}
