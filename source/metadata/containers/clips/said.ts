// What a clip's containers say in much the same way: dates, cameras, and the shape of a pixel.
import type { Size } from '../../../system/settings/values.js';
import { decodeLoosely } from '../../../system/text/text.js';
import { isMoment, millisecondsOf, readDate, readOffset } from '../../dates/wall-clock.js';
import { openExif } from '../../exif/read.js';
import { imageTags, photoTags } from '../../exif/tags.js';
import { unlessDamaged } from '../bytes.js';
import type { Movie } from '../header.js';

/** Each fact from the first that has it, except that a date with a time of day comes before a rough one. */
export function firstSaid(...movies: (Movie | undefined)[]): Movie {
  const first = <Key extends keyof Movie>(key: Key): Movie[Key] =>
    movies.find((movie) => movie?.[key] !== undefined)?.[key];
  return {
    created: first('created'),
    zoned: first('zoned'),
    clock: movies.find((movie) => movie?.clock && !movie.clock.precision)?.clock ?? first('clock'),
    seconds: first('seconds'),
    make: first('make'),
    model: first('model'),
    location: first('location'),
  };
}

/** Up to its first zero byte. */
export function textIn(field: Buffer | undefined): string | undefined {
  const end = field?.indexOf(0) ?? 0;
  return (field && decodeLoosely(field.subarray(0, end < 0 ? undefined : end)).trim()) || undefined;
}

export const asMoment = (moment: number): number | undefined => (isMoment(moment) ? moment : undefined);

export const asLength = (seconds: number): number | undefined =>
  Number.isFinite(seconds) && seconds > 0 ? seconds : undefined;

/** Windows counts tenths of a microsecond from 1601. */
export const millisecondsFrom1601To1970 = 11_644_473_600_000;

export function dateInText(written: string | undefined): Movie {
  // Casio writes `2001/ 1/27  1:42PM` and `2005/11/28/ 09:19`.
  const text = written
    ?.slice(0, 64)
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/^(\d{4}\/ ?\d+\/ ?\d+)\/ /, '$1 ');
  const date = readDate(text);
  const isUtc = date?.offset && /(Z|UTC|GMT)$/i.test(text ?? '');
  return isUtc ? { created: asMoment(millisecondsOf(date.taken)) } : { clock: date };
}

/** A pixel is `stretch` times as wide as it is high. Players keep the height. */
export function displayed(width: number, height: number, stretch = 1): Size | undefined {
  const isPossible = (side: number): boolean => side >= 1 && side < 65_536;
  const wide = Math.round(width * (stretch >= 0.2 && stretch <= 5 ? stretch : 1));
  return isPossible(wide) && isPossible(height) ? { width: wide, height: Math.round(height) } : undefined;
}

export function saidInExif(block: Buffer | undefined): Movie | undefined {
  return unlessDamaged(() => {
    const exif = openExif(block);
    if (!exif) return undefined;
    const { image, photo } = exif;
    const date =
      readDate(photo.text(photoTags.original)) ??
      readDate(photo.text(photoTags.digitised)) ??
      readDate(image.text(imageTags.modified));
    return {
      clock: date && { ...date, offset: readOffset(photo.text(photoTags.originalOffset)) },
      make: image.text(imageTags.make),
      model: image.text(imageTags.model),
      location: exif.location(),
    };
  });
}

/** Fujifilm and Casio write an EXIF directory with no header. Its offsets count from the start of `block`. */
export function saidInDirectory(block: Buffer, at: number, order: 'II' | 'MM'): Movie | undefined {
  if (block.length < at + 14) return undefined;
  const whole = Buffer.concat([block, block.subarray(at)]);
  whole.write(order === 'II' ? 'II*\0' : 'MM\0*', 'latin1');
  if (order === 'II') whole.writeUInt32LE(block.length, 4);
  else whole.writeUInt32BE(block.length, 4);
  return saidInExif(whole);
}
