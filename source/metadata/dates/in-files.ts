// The dates that a picture or clip holds in its own metadata.
import type { Header } from '../containers/header.js';
import type { Exif } from '../exif/read.js';
import { imageTags, photoTags } from '../exif/tags.js';
import type { IptcValues } from '../iptc.js';
import type { Xmp } from '../xmp/read.js';
import type { Taken } from './sources.js';
import { isPlaceholder } from './unset-clocks.js';
import { type WallClock, readDate, readOffset, withDateSource } from './wall-clock.js';

export interface OwnDates {
  /** When it was taken, by its own metadata. */
  captured?: Taken;
  /** A clip's creation time in UTC. */
  moment?: number;
  /** When it was scanned, or else last saved, where there is nothing better. */
  modified?: Taken;
  /** What a device without a clock wrote, where there is no `captured`. */
  placeholder?: Taken;
  /** The guess that an edited copy took over from its original. */
  guessed?: WallClock;
}

/** What is unknown is blank in EXIF, and many programs write zeros: `1993:08:00`. */
function readStored(text: string | undefined): WallClock | undefined {
  const date = readDate(text);
  if (date || !text) return date;
  const [, year, month] = /^(\d{4})[-:](?:00| {2}|(\d\d)[-:](?:00| {2}|$))/.exec(text) ?? [];
  return readDate(month ? `${year ?? ''}-${month}` : year);
}

/** darktable rewrites the first without its zone, and as exact, but leaves the second as it was. */
export function captureDateIn(xmp: Xmp | undefined): WallClock | undefined {
  const original = readDate(xmp?.get('exif:DateTimeOriginal')?.[0]);
  if (original && !xmp?.has('darktable:xmp_version')) return original;
  const created = readDate(xmp?.get('photoshop:DateCreated')?.[0]);
  return created?.taken === original?.taken ? created : (original ?? created);
}

function exifDate(exif: Exif | undefined, date: WallClock | undefined, offsetTag: number): Taken | undefined {
  if (!date) return undefined;
  const offset = readOffset(exif?.photo.text(offsetTag)) ?? date.offset;
  return { taken: date.taken, offset, dateSource: 'exif', precision: date.precision, subsecond: undefined };
}

function originalDate(exif: Exif | undefined): Taken | undefined {
  // TIFF/EP, and so some RAW formats, put it in the first directory.
  const stored =
    readStored(exif?.photo.text(photoTags.original)) ?? readStored(exif?.image.text(photoTags.original));
  const date = exifDate(exif, stored, photoTags.originalOffset);
  if (!date || date.precision) return date;
  // The digits are those after the point: `5` is later than `25`.
  const digits = exif?.photo.text(photoTags.originalSubsecond);
  if (digits && /^\d{1,12}$/.test(digits)) date.subsecond = Number(`0.${digits}`);
  return date;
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

const scanners = /scan|perfection|expression|fastfoto|\b(?:ff|gt|ls)-\d|opticfilm|noritsu|frontier|pakon/i;

/** EXIF's FileSource is 1 for film, 2 for a print and 3 for a camera. Few scanners write it. */
const isScanned = (exif: Exif | undefined): boolean =>
  [1, 2].includes(exif?.photo.bytes(photoTags.fileSource)?.[0] ?? 0) ||
  [imageTags.model, imageTags.software].some((tag) => scanners.test(exif?.image.text(tag) ?? ''));

export function ownDates(
  header: Header,
  exif: Exif | undefined,
  xmp: Xmp | undefined,
  iptc: IptcValues | undefined,
): OwnDates {
  let placeholder: Taken | undefined;
  const ifSet = (date: Taken | undefined): Taken | undefined => {
    if (!date || !isPlaceholder(date)) return date;
    placeholder ??= date;
    return undefined;
  };
  const original =
    ifSet(originalDate(exif)) ??
    ifSet(withDateSource('xmp', captureDateIn(xmp))) ??
    ifSet(withDateSource('iptc', iptcDate(iptc)));
  const digitised = original
    ? undefined
    : (ifSet(exifDate(exif, readStored(exif?.photo.text(photoTags.digitised)), photoTags.digitisedOffset)) ??
      ifSet(withDateSource('xmp', readDate(xmp?.get('xmp:CreateDate')?.[0]))));
  const scanned = digitised && isScanned(exif) ? digitised : undefined;
  const captured =
    original ??
    (scanned ? undefined : digitised) ??
    ifSet(withDateSource('video', zonedDate(header) ?? header.movie?.clock));
  const moment = header.movie?.created;
  if (captured) return { captured, moment };
  return {
    moment,
    modified:
      scanned ??
      ifSet(exifDate(exif, readStored(exif?.image.text(imageTags.modified)), photoTags.modifiedOffset)),
    placeholder,
    guessed: readDate(xmp?.get('tintype:GuessedDate')?.[0]),
  };
}
