// The metadata of an edited picture: all that the original had, less what described its old pixels.
import type { Size } from '../../system/settings/values.js';
import { inMemory, unlessDamaged } from '../containers/bytes.js';
import { jpegsWithin } from '../containers/embedded.js';
import type { Header } from '../containers/header.js';
import { describingFields } from '../containers/images/tiff.js';
import { imageTags, interoperabilityIndex, photoTags } from '../exif/tags.js';
import { buildExif, textField, integerBytes, withFields } from '../exif/tiff-writer.js';
import {
  type TiffEntry,
  type Tiff,
  directoryAt,
  nextDirectory,
  openTiff,
  integerAt,
  integerOf,
} from '../exif/tiff.js';
import type { Reframing } from '../reframing.js';
import { withRegionsMoved } from '../xmp/regions.js';
import type { Blocks } from './splice.js';
import { setExifOrientation, setXmpOrientation } from './turn.js';

/** Blanks every picture in a block, and cuts off the thumbnail where it lies last. Nothing else moves. */
function withoutThumbnails(block: Buffer, tiff: Tiff): Buffer {
  const second = directoryAt(tiff, nextDirectory(tiff, tiff.first));
  const [offset = 0, length = 0] = [imageTags.stripOffsets, imageTags.stripLengths].map((tag) =>
    integerOf(tiff, second.get(tag)),
  );
  const pictures = [
    ...jpegsWithin(block),
    ...(offset && offset + length <= block.length ? [{ offset, length }] : []),
  ];
  for (const span of pictures) block.fill(0, span.offset, span.offset + span.length);
  const link = tiff.first + 2 + integerAt(tiff, block, tiff.first, 2) * 12;
  block.fill(0, link, link + 4);
  const last = integerOf(tiff, second.get(imageTags.jpegOffset));
  return last && last > link && block.subarray(last).every((byte) => byte === 0)
    ? block.subarray(0, last)
    : block;
}

function editedExif(original: Buffer, size: Size): Buffer | undefined {
  const block = Buffer.from(original);
  const tiff = openTiff(inMemory(block));
  if (!tiff) return undefined;
  const first = directoryAt(tiff, tiff.first);
  const photo = directoryAt(tiff, integerOf(tiff, first.get(imageTags.photo)));
  const set = (entry: TiffEntry | undefined, value: number): void => {
    if (entry?.count === 1 && entry.length <= 4 && value < 256 ** entry.length)
      integerBytes(value, entry.length, tiff.littleEndian).copy(block, entry.offset);
  };
  for (const side of ['width', 'height'] as const) {
    set(first.get(imageTags[side]), size[side]);
    set(photo.get(photoTags[side]), size[side]);
  }
  // The pixels are now in sRGB.
  set(photo.get(photoTags.colourSpace), 1);
  const index = directoryAt(tiff, integerOf(tiff, photo.get(photoTags.interoperability))).get(
    interoperabilityIndex,
  );
  if (index?.length === 4) block.write('R98', index.offset);
  setExifOrientation(block, 1);
  return withoutThumbnails(block, tiff);
}

/** Adobe's thumbnails, and what tells of a gain map, a clip or more XMP after the picture, none of which is kept. */
const staleXmp = [
  /<(xmp:Thumbnails|xap:Thumbnails|G?Container:Directory|hdrgm:\w+|xmpNote:HasExtendedXMP|G?Camera:(?:MotionPhoto|MicroVideo)\w*)\b[^]*?<\/\1>/g,
  /\s(?:hdrgm:\w+|xmpNote:HasExtendedXMP|G?Camera:(?:MotionPhoto|MicroVideo)\w*)=(?:"[^"]*"|'[^']*')/g,
];

/** What one JPEG segment holds, less room for the note and a new directory. */
const roomForExif = 60_000;

export function editedBlocks(header: Header, size: Size, note: string, reframing?: Reframing): Blocks {
  let exif = header.exif && unlessDamaged(() => header.exif && editedExif(header.exif, size));
  const tiff = exif && exif.length > roomForExif ? openTiff(inMemory(exif)) : undefined;
  // Where all of it can't fit, the maker note goes; the kept original still has it.
  if (tiff) exif = buildExif(describingFields(tiff), tiff.littleEndian);
  const xmp =
    header.xmp &&
    Buffer.from(
      staleXmp.reduce((text, stale) => text.replace(stale, ''), header.xmp.toString('latin1')),
      'latin1',
    );
  setXmpOrientation(xmp, 1);
  return {
    exif: withFields(exif, () => [textField(imageTags.note, note)]),
    xmp: withRegionsMoved(xmp, reframing && { ...reframing, after: size }),
    iptc: header.iptc,
  };
}
