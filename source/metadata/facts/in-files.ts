// The labels inside a picture or clip. Text from EXIF and IPTC is left `undecoded`.
import { undecoded } from '../../system/text/code-page.js';
import type { Exif } from '../exif/read.js';
import { imageTags, photoTags } from '../exif/tags.js';
import { type IptcValues, dataSets } from '../iptc.js';
import { labelsInXmp } from '../xmp/labels.js';
import type { Xmp } from '../xmp/read.js';
import { isBoilerplate, readsLikeProse } from './boilerplate.js';
import { type Labels, asRating, windowsPercents } from './labels.js';

const untilNul = (text: string | undefined): string | undefined =>
  text?.split('\0', 1)[0]?.trim() || undefined;

export function exifText(exif: Exif | undefined, tag: number): string | undefined {
  const bytes = exif?.image.bytes(tag);
  const end = bytes?.indexOf(0) ?? 0;
  return bytes && untilNul(undecoded(end < 0 ? bytes : bytes.subarray(0, end)));
}

export const windowsText = (exif: Exif | undefined, tag: number): string | undefined =>
  untilNul(exif?.image.bytes(tag)?.toString('utf16le'));

/** UserComment starts with eight bytes that name its encoding, and leaves the byte order to be guessed. */
export function userComment(exif: Exif | undefined): string | undefined {
  const bytes = exif?.photo.bytes(photoTags.comment);
  // Most cameras fill it with zeros or spaces.
  if (!bytes || Math.max(bytes[8] ?? 0, bytes[9] ?? 0) <= 0x20) return undefined;
  const text = bytes.subarray(8, 8 + Math.min((bytes.length - 8) & ~1, 4000));
  const isWide = bytes.toString('latin1', 0, 7) === 'UNICODE';
  const comment = untilNul(
    isWide
      ? (text[0] === 0 ? Buffer.from(text).swap16() : text).toString('utf16le')
      : bytes.toString('utf8', 8, 4008),
  );
  return comment;
}

const ifWritten = (text: string | undefined): string | undefined =>
  text && !isBoilerplate(text) ? text : undefined;

const ifProse = (text: string | undefined): string | undefined =>
  text && readsLikeProse(text) ? text : undefined;

function starsOf(exif: Exif | undefined): number | undefined {
  const percent = exif?.image.number(imageTags.ratingPercent);
  return (
    asRating(exif?.image.number(imageTags.rating)) ??
    (percent ? windowsPercents.findLastIndex((least) => least <= percent) : undefined)
  );
}

const ifAny = (tags: readonly string[] | undefined): readonly string[] | undefined =>
  tags?.length ? tags : undefined;

/** XMP wins over IPTC, and that over EXIF, as the programs that write all three intend. */
export function labelsIn(exif: Exif | undefined, xmp: Xmp | undefined, iptc: IptcValues | undefined): Labels {
  const labels = xmp ? labelsInXmp(xmp) : {};
  return {
    rating: labels.rating ?? starsOf(exif),
    tags:
      ifAny(labels.tags) ??
      ifAny(iptc?.texts(dataSets.keywords)) ??
      ifAny(
        windowsText(exif, imageTags.windowsKeywords)
          ?.split(/\s*;\s*/)
          .filter(Boolean),
      ),
    tagPaths: ifAny(labels.tagPaths),
    title:
      ifWritten(labels.title) ??
      ifWritten(iptc?.texts(dataSets.title)[0]) ??
      ifWritten(iptc?.texts(dataSets.headline)[0]) ??
      ifWritten(windowsText(exif, imageTags.windowsTitle)),
    caption:
      ifWritten(labels.caption) ??
      ifWritten(iptc?.texts(dataSets.caption)[0]) ??
      ifWritten(exifText(exif, imageTags.description)) ??
      ifProse(userComment(exif)),
    label: labels.label,
    people: labels.people,
    favourite: labels.favourite,
    location: exif?.location() ?? labels.location,
  };
}
