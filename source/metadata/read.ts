import { basename } from 'node:path';
import { Failure } from '../system/errors.js';
import { decodeTextFile } from '../system/text/text.js';
import { type Bytes, damaged, withFile } from './containers/bytes.js';
import type { Header } from './containers/header.js';
import { isJpeg, skimJpeg } from './containers/images/jpeg.js';
import { readHeader } from './containers/table.js';
import { type WallClock, withDateSource, isMoment, readDate, readOffset } from './dates/wall-clock.js';
import { type Exif, openExif } from './exif/read.js';
import { imageTags, photoTags } from './exif/tags.js';
import type { Details, Taken } from './facts/facts.js';
import { type Labels, labelsIn } from './facts/labels.js';
import { type Format, formatOfName } from './formats.js';
import { type IptcValues, readIptc } from './iptc.js';
import { isOrientation, turnedSize } from './orientation.js';
import { type Note, readNote } from './provenance/note.js';
import { type Xmp, readXmp } from './xmp/read.js';

/** What one picture or clip says of itself. It depends on nothing but the file's content, so the index keeps it. */
export interface Reading extends Labels {
  format: Format;
  /** As displayed. */
  width?: number;
  height?: number;
  orientation?: number;
  make?: string;
  model?: string;
  /** When it was taken, by its own metadata. */
  captured?: Taken;
  /** A clip's creation time in UTC, and its length in seconds. */
  moment?: number;
  seconds?: number;
  /** EXIF's ModifyDate, where there is nothing better. */
  modified?: Taken;
  /** The file's time before tintype rewrote it. */
  fileTime?: number;
}

export const captureDateIn = (xmp: Xmp | undefined): WallClock | undefined =>
  readDate(xmp?.get('exif:DateTimeOriginal')?.[0]) ?? readDate(xmp?.get('photoshop:DateCreated')?.[0]);

function exifDate(exif: Exif | undefined, tag: number, offsetTag: number): Taken | undefined {
  // TIFF/EP, and so some RAW formats, put the original date in the first directory.
  const date = readDate(exif?.photo.text(tag)) ?? readDate(exif?.image.text(tag));
  return (
    date && { ...date, offset: readOffset(exif?.photo.text(offsetTag)) ?? date.offset, dateSource: 'exif' }
  );
}

function iptcDate(iptc: IptcValues | undefined): WallClock | undefined {
  if (!iptc?.date) return undefined;
  // IPTC writes an unknown month or day as 00.
  const date = iptc.date.replace(/^(\d{4})0000$/, '$1').replace(/^(\d{4})(\d\d)00$/, '$1-$2');
  return (iptc.time ? readDate(`${date} ${iptc.time}`) : undefined) ?? readDate(date);
}

/** A clip's written date is a wall clock only where it names a zone; `Z` says nothing of the place. */
function zonedDate(header: Header): WallClock | undefined {
  const written = header.movie?.zoned;
  const date = written?.endsWith('Z') ? undefined : readDate(written);
  return date?.offset ? date : undefined;
}

export const noteIn = (header: Header, exif = openExif(header.exif)): Note =>
  readNote(header.note ?? exif?.image.text(imageTags.note));

export function readingOf(header: Header, exif = openExif(header.exif)): Reading {
  const { format, movie } = header;
  const xmp = header.xmp && readXmp(decodeTextFile(header.xmp));
  const iptc = header.iptc && readIptc(header.iptc);
  const tag = exif?.image.number(imageTags.orientation);
  const orientation = isOrientation(tag) ? tag : undefined;
  const size = header.size && turnedSize(header.size, header.turn ?? orientation);
  const captured =
    exifDate(exif, photoTags.original, photoTags.originalOffset) ??
    withDateSource('xmp', captureDateIn(xmp)) ??
    withDateSource('iptc', iptcDate(iptc)) ??
    exifDate(exif, photoTags.digitised, photoTags.digitisedOffset) ??
    withDateSource('xmp', readDate(xmp?.get('xmp:CreateDate')?.[0])) ??
    withDateSource('video', zonedDate(header));
  const labels = labelsIn(exif, xmp, iptc);
  const { fileTime } = noteIn(header, exif);
  return {
    format,
    width: size?.width,
    height: size?.height,
    orientation,
    make: exif?.image.text(imageTags.make) ?? movie?.make ?? xmp?.get('tiff:Make')?.[0],
    model: exif?.image.text(imageTags.model) ?? movie?.model ?? xmp?.get('tiff:Model')?.[0],
    captured,
    moment: movie?.created,
    seconds: movie?.seconds,
    modified: captured ? undefined : exifDate(exif, imageTags.modified, photoTags.modifiedOffset),
    fileTime: fileTime !== undefined && isMoment(fileTime) ? fileTime : undefined,
    rating: labels.rating,
    tags: labels.tags,
    caption: labels.caption,
    location: labels.location ?? movie?.location,
  };
}

/** Throws where the content is no picture or clip, with the likeliest reason. */
export function headerOf(bytes: Bytes, name: string): Header {
  const header = readHeader(bytes, name);
  if (header) return header;
  if (bytes.size === 0) throw damaged('the file is empty');
  throw new Failure(
    formatOfName(name)
      ? {
          cause: 'it is not a picture or clip, in spite of its name',
          remedy: 'Rename it, or restore it from a backup',
        }
      : {
          cause: 'it is not a picture or clip in a format that tintype reads',
          remedy: 'Name a photo or an album',
        },
  );
}

/** Reads a file's header alone. `undefined` is for a file that is no photo, and whose name doesn't say that it is. */
export function readFile(path: string, name: string, size?: number): Reading | undefined {
  const read = (bytes: Bytes): Reading | undefined => {
    if (isJpeg(bytes.read(0, 3))) {
      const [header, exif] = skimJpeg(bytes);
      return readingOf(header, openExif(exif));
    }
    const header = formatOfName(name) ? headerOf(bytes, name) : readHeader(bytes, name);
    return header && readingOf(header);
  };
  return withFile(path, read, size);
}

export function readDetails(path: string): Details {
  return withFile(path, (bytes) => {
    const header = headerOf(bytes, basename(path));
    const photo = openExif(header.exif)?.photo;
    const lensInXmp = header.xmp && readXmp(decodeTextFile(header.xmp)).get('aux:Lens')?.[0];
    return {
      lens: photo?.text(photoTags.lens) ?? lensInXmp ?? null,
      exposure: photo?.number(photoTags.exposure) || null,
      aperture: photo?.number(photoTags.aperture) || null,
      iso: photo?.number(photoTags.iso) || null,
      focalLength: photo?.number(photoTags.focalLength) || null,
      duration: header.movie?.seconds ?? null,
    };
  });
}
