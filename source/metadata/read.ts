import { Failure } from '../system/errors.js';
import { type Bytes, damaged, startsWith, withFile } from './containers/bytes.js';
import { isOnlyNamedLikeClip } from './containers/clips/namesakes.js';
import type { Header } from './containers/header.js';
import { jpegStart, skimJpeg } from './containers/images/jpeg.js';
import { readHeader } from './containers/table.js';
import { type OwnDates, ownDates } from './dates/in-files.js';
import { isMoment } from './dates/wall-clock.js';
import { openExif } from './exif/read.js';
import { imageTags } from './exif/tags.js';
import { labelsIn } from './facts/in-files.js';
import type { Labels } from './facts/labels.js';
import { type Format, formatOfName } from './formats.js';
import { readIptc } from './iptc.js';
import { isOrientation, turnedSize } from './orientation.js';
import { type Note, readNote } from './provenance/note.js';
import { readEmbeddedXmp } from './xmp/read.js';

/** What one picture or clip says of itself. It depends on nothing but the file's content, so the index keeps it. */
export interface Reading extends Labels, OwnDates {
  format: Format;
  /** As displayed. */
  width?: number;
  height?: number;
  orientation?: number;
  make?: string;
  model?: string;
  /** A clip's length. */
  seconds?: number;
  /** The file's time before tintype rewrote it. */
  fileTime?: number;
}

export const noteIn = (header: Header, exif = openExif(header.exif)): Note =>
  readNote(header.note ?? exif?.image.text(imageTags.note));

export function readingOf(header: Header, exif = openExif(header.exif)): Reading {
  const { format, movie } = header;
  const xmp = header.xmp && readEmbeddedXmp(header.xmp);
  const iptc = header.iptc && readIptc(header.iptc);
  const tag = exif?.image.number(imageTags.orientation);
  const orientation = isOrientation(tag) ? tag : undefined;
  const size = header.size && turnedSize(header.size, header.turn ?? orientation);
  const dates = ownDates(header, exif, xmp, iptc);
  const labels = labelsIn(exif, xmp, iptc);
  const { fileTime } = noteIn(header, exif);
  return {
    format,
    width: size?.width,
    height: size?.height,
    orientation,
    make: exif?.image.text(imageTags.make) ?? movie?.make ?? xmp?.get('tiff:Make')?.[0],
    model: exif?.image.text(imageTags.model) ?? movie?.model ?? xmp?.get('tiff:Model')?.[0],
    captured: dates.captured,
    moment: dates.moment,
    modified: dates.modified,
    placeholder: dates.placeholder,
    guessed: dates.guessed,
    seconds: movie?.seconds,
    fileTime: fileTime !== undefined && isMoment(fileTime) ? fileTime : undefined,
    rating: labels.rating,
    tags: labels.tags,
    tagPaths: labels.tagPaths,
    title: labels.title,
    caption: labels.caption,
    label: labels.label,
    people: labels.people,
    favourite: labels.favourite,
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
    if (startsWith(bytes.peek(0, 3), jpegStart)) {
      const [header, exif] = skimJpeg(bytes);
      return readingOf(header, openExif(exif));
    }
    const header = readHeader(bytes, name);
    if (header) return readingOf(header);
    return formatOfName(name) && !isOnlyNamedLikeClip(bytes, name)
      ? readingOf(headerOf(bytes, name))
      : undefined;
  };
  return withFile(path, read, size);
}
