// Turns a picture file without loss, each format in the way that other programs heed.
import { Failure } from '../../system/errors.js';
import { limits } from '../../system/limits.js';
import { type Bytes, damaged, inMemory, isPastTheEnd } from '../containers/bytes.js';
import type { Header } from '../containers/header.js';
import { findSegment, isJpeg, markers, segmentsOf, signatures } from '../containers/images/jpeg.js';
import { boxesIn, makeBox } from '../containers/iso-media/boxes.js';
import { metaOf } from '../containers/iso-media/heif-items.js';
import { itemTypes, metadataSpans } from '../containers/iso-media/heif.js';
import { openExif } from '../exif/read.js';
import { imageTags } from '../exif/tags.js';
import { numberField, textField, integerBytes, withFields } from '../exif/tiff-writer.js';
import { directoryAt, nextDirectory, openTiff } from '../exif/tiff.js';
import type { Format } from '../formats.js';
import { combine, isOrientation } from '../orientation.js';
import { type Note, noteText } from '../provenance/note.js';
import { headerOf, noteIn, readingOf } from '../read.js';
import { reframingByTurn } from '../reframing.js';
import { withRegionsMoved } from '../xmp/regions.js';
import { turnedHeif } from './heif-turn.js';
import { jpegWith } from './jpeg.js';
import { turnedPng } from './png-turn.js';
import { pngWith } from './png.js';
import type { Splice } from './splice.js';
import { webpWith } from './webp.js';

/** Overwrites the orientation in an XMP packet that has one, so that it doesn't contradict the picture. */
export function setXmpOrientation(xmp: Buffer | undefined, orientation: number): void {
  const match = /tiff:Orientation(?:\s*=\s*["']|>\s*)\d/.exec(xmp?.toString('latin1') ?? '');
  if (match) xmp?.write(String(orientation), match.index + match[0].length - 1);
}

/** Overwrites the tags that a block has: the picture's, and in EXIF proper the thumbnail's. */
export function setExifOrientation(block: Buffer | undefined, orientation: number): void {
  const tiff = block && openTiff(inMemory(block));
  for (const offset of tiff ? [tiff.first, nextDirectory(tiff, tiff.first)] : []) {
    const entry = tiff && directoryAt(tiff, offset).get(imageTags.orientation);
    if (block && entry && entry.length <= 4)
      integerBytes(orientation, entry.length / entry.count, tiff.littleEndian).copy(block, entry.offset);
  }
}

/** For a JPEG that has an orientation tag: the few bytes to write over its own. */
export function jpegPatches(bytes: Bytes, by: number): Splice[] | undefined {
  const segments = isJpeg(bytes.read(0, 3)) ? segmentsOf(bytes) : [];
  const [exif, xmp] = [signatures.exif, signatures.xmp].map((signature) => {
    const segment = findSegment(bytes, segments, markers.app1, signature);
    return segment && { ...segment, bytes: Buffer.from(bytes.read(segment.offset, segment.length)) };
  });
  const block = exif?.bytes.subarray(6);
  const tagIn = (): number | undefined => openExif(block)?.image.number(imageTags.orientation);
  const old = tagIn();
  if (!exif || !isOrientation(old)) return undefined;
  const orientation = combine(old, by);
  setExifOrientation(block, orientation);
  setXmpOrientation(xmp?.bytes, orientation);
  return tagIn() === orientation ? [exif, ...(xmp ? [xmp] : [])] : undefined;
}

interface Turning {
  /** The header's blocks are views into this, which may be altered. */
  file: Buffer;
  header: Header;
  by: number;
  /** The orientation that the picture is to be shown in. */
  orientation: number;
  /** A note to add. */
  note: string | undefined;
}

const tagged = (block: Buffer | undefined, { orientation, note }: Turning): Buffer =>
  withFields(block, (littleEndian) => [
    numberField(imageTags.orientation, 'short', orientation, littleEndian),
    ...(note ? [textField(imageTags.note, note)] : []),
  ]);

function byExifTag(turning: Turning): Buffer {
  setXmpOrientation(turning.header.xmp, turning.orientation);
  setExifOrientation(turning.header.exif, turning.orientation);
  return tagged(turning.header.exif, turning);
}

function byProperties({ file, header, by, note }: Turning): Buffer {
  const result = turnedHeif(file, by);
  const bytes = inMemory(result);
  const block = (type: string): Buffer | undefined => {
    const [span, more] = metadataSpans(bytes, metaOf(bytes), type);
    return span && !more ? bytes.read(span.offset, span.length) : undefined;
  };
  // The tags turn nothing in this format, but cameras keep them in step.
  const [exif, orientation] = [block(itemTypes.exif), combine(header.turn, by)];
  setExifOrientation(exif?.subarray(4 + exif.readUInt32BE()), orientation);
  setXmpOrientation(block(itemTypes.xmp), orientation);
  const last = boxesIn(bytes).at(-1);
  if (!note || !last) return result;
  // The last box may have no size, and run to the end of the file.
  if (result.readUInt32BE(last.start) === 0) result.writeUInt32BE(result.length - last.start, last.start);
  const end = last.offset + last.length;
  return Buffer.concat([result.subarray(0, end), makeBox('free', Buffer.from(note)), result.subarray(end)]);
}

const refusal = (cause: string): Failure =>
  new Failure({ cause, remedy: 'Use edit --angle, which saves a turned copy' });

type Turner = (turning: Turning) => Buffer | Promise<Buffer>;

const turners: Partial<Record<Format, Turner>> = {
  jpeg: (turning) => jpegWith(turning.file, { exif: byExifTag(turning) }),
  webp: (turning) => webpWith(turning.file, { exif: byExifTag(turning) }),
  tiff(turning) {
    setXmpOrientation(turning.header.xmp, turning.orientation);
    return tagged(turning.file, turning);
  },
  async png({ file, header, orientation, note }) {
    const { width = 0, height = 0 } = header.size ?? {};
    if (width * height > limits.pixelsInMemory) {
      throw new Failure({
        cause: `it has more than the limit of ${limits.pixelsInMemory / 1e6} million pixels for turning a PNG`,
      });
    }
    const [exif, xmp] = [header.exif, header.xmp].map((block) => block && Buffer.from(block));
    setExifOrientation(exif, 1);
    setXmpOrientation(xmp, 1);
    const changed = (block: Buffer | undefined, old: Buffer | undefined): Buffer | undefined =>
      old && !block?.equals(old) ? block : undefined;
    return pngWith(await turnedPng(file, orientation), {
      exif: changed(exif, header.exif),
      xmp: changed(withRegionsMoved(xmp, reframingByTurn({ width, height }, orientation)), header.xmp),
      note,
    });
  },
  heic: byProperties,
  avif: byProperties,
};

/** Throws where a picture can't be turned without loss, and else gives the way to turn it. */
export function refuseIfUnturnable({ format, animated }: Header): Turner {
  const turner = turners[format];
  if (animated) throw refusal('an animation cannot be turned without loss');
  if (format === 'jxl') throw refusal('tintype cannot turn a JPEG XL file without loss');
  if (!turner)
    throw refusal(`a ${format.toUpperCase()} file has no orientation tag, so it cannot be turned as it is`);
  return turner;
}

/** `by` is an orientation to apply after the present one. `fileTime` is kept in the file, unless it has one already. */
export async function turnedFile(file: Buffer, by: number, fileTime?: number): Promise<Buffer> {
  const header = headerOf(inMemory(file), '');
  const turner = refuseIfUnturnable(header);
  const old = noteIn(header);
  const note: Note | undefined = fileTime === undefined || old.fileTime ? undefined : { ...old, fileTime };
  const before = readingOf(header);
  try {
    const result = await turner({
      file,
      header,
      by,
      orientation: combine(before.orientation, by),
      note: note && noteText(note),
    });
    const after = readingOf(headerOf(inMemory(result), ''));
    if (
      after.captured?.taken !== before.captured?.taken ||
      after.width !== (by >= 5 ? before.height : before.width)
    ) {
      throw damaged('its metadata is too damaged to be changed safely');
    }
    return result;
  } catch (error) {
    throw isPastTheEnd(error) ? damaged('its metadata is too damaged to be changed safely') : error;
  }
}
