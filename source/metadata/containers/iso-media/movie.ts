// MP4 and MOV.
import { decodeLoosely } from '../../../system/text/text.js';
import { isMoment } from '../../dates/wall-clock.js';
import type { Location } from '../../facts/facts.js';
import { locationAt, locationFromIso } from '../../facts/location.js';
import { orientationOf } from '../../orientation.js';
import { type Bytes, damaged, holdsText, unlessDamaged } from '../bytes.js';
import { type MovieBoxes, saidByCamera } from '../clips/movie-cameras.js';
import { dateInText, firstSaid, textIn } from '../clips/said.js';
import type { Header, Movie } from '../header.js';
import { type Box, boxOf, boxesIn, childBoxesOf, contentOf, cursorIn, xmpBox } from './boxes.js';

export const secondsFrom1904To1970 = 2_082_844_800;

function timesIn(header: Buffer): Movie {
  const cursor = cursorIn(header);
  const size = cursor.next(4) >>> 24 ? 8 : 4;
  const created = cursor.next(size);
  cursor.next(size);
  const scale = cursor.next(4);
  const seconds = cursor.next(size) / scale;
  // The format counts from 1904, but some writers count from 1970.
  const moment = (created >= secondsFrom1904To1970 ? created - secondsFrom1904To1970 : created) * 1000;
  return {
    created: isMoment(moment) ? moment : undefined,
    seconds: Number.isFinite(seconds) ? seconds : undefined,
  };
}

/** The size and turn of a track, if it is video. */
function shapeOf(bytes: Bytes, track: Box): Pick<Header, 'size' | 'turn'> | undefined {
  const boxes = childBoxesOf(bytes, track);
  const handler = contentOf(bytes, boxOf(childBoxesOf(bytes, boxOf(boxes, 'mdia')), 'hdlr'));
  if (!holdsText(handler, 'vide', 8)) return undefined;
  // The header ends with a 3×3 matrix, the width and the height.
  const end = contentOf(bytes, boxOf(boxes, 'tkhd')).subarray(-44);
  const [a = 1, b = 0, c = 0, d = 1] = [0, 4, 12, 16].map((at) => end.readInt32BE(at));
  const mirror = a * d < b * c;
  const quarters = Math.round(Math.atan2(-c, d) / (Math.PI / 2));
  const size = {
    width: Math.round(end.readUInt32BE(36) / 65_536),
    height: Math.round(end.readUInt32BE(40) / 65_536),
  };
  return { size: size.width && size.height ? size : undefined, turn: orientationOf({ mirror, quarters }) };
}

/** The texts in a `meta` box, by key or by four-letter name. */
function listedTexts(bytes: Bytes, meta: Box | undefined): [string, string][] {
  // In MP4 the box starts with a version, and in QuickTime it does not.
  const boxes = childBoxesOf(bytes, meta, meta && holdsText(bytes.read(meta.offset, 8), 'hdlr', 4) ? 0 : 4);
  const keys = childBoxesOf(bytes, boxOf(boxes, 'keys'), 8);
  return childBoxesOf(bytes, boxOf(boxes, 'ilst'))
    .filter(({ length }) => length < 1024)
    .map((item) => {
      const key = keys[Buffer.from(item.type, 'latin1').readUInt32BE() - 1];
      const text = decodeLoosely(contentOf(bytes, boxOf(childBoxesOf(bytes, item), 'data')).subarray(8));
      return [key ? bytes.read(key.offset, Math.min(key.length, 128)).toString() : item.type, text];
    });
}

/** 3GPP's `loci`, which ffmpeg writes: a version, a language, a name and a role, then degrees in fixed point. */
function locationInLoci(loci: Buffer): Location | undefined {
  const at = loci.indexOf(0, 6) + 2;
  if (at < 8 || at + 8 > loci.length) return undefined;
  return locationAt(loci.readInt32BE(at + 4) / 65_536, loci.readInt32BE(at) / 65_536);
}

function textsIn(bytes: Bytes, { movie, userData }: MovieBoxes): Movie & { zone?: string } {
  const texts = new Map([
    ...userData
      .filter(({ type, length }) => type.startsWith('©') && length < 1024)
      .map((box) => [box.type, decodeLoosely(contentOf(bytes, box).subarray(4))] as const),
    ...listedTexts(bytes, boxOf(userData, 'meta')),
    ...listedTexts(bytes, boxOf(movie, 'meta')),
  ]);
  const text = (apple: string, ...others: string[]): string | undefined =>
    [`com.apple.quicktime.${apple}`, ...others]
      .map((key) => texts.get(key)?.split('\0')[0]?.trim())
      .find(Boolean);
  return {
    zoned: text('creationdate', '©day'),
    // Apple's programs write this where they export as MP4.
    clock: text('creationdate')
      ? undefined
      : dateInText(textIn(contentOf(bytes, boxOf(userData, 'date')))).clock,
    zone: texts.get('com.samsung.android.utc_offset'),
    make: text('make', 'com.android.manufacturer', '©mak'),
    model: text('model', 'com.android.model', '©mod'),
    location:
      locationFromIso(text('location.ISO6709', '©xyz') ?? '') ??
      locationInLoci(contentOf(bytes, boxOf(userData, 'loci'))),
  };
}

function saidIn(bytes: Bytes, boxes: MovieBoxes): Movie {
  const header = unlessDamaged(() => timesIn(contentOf(bytes, boxOf(boxes.movie, 'mvhd')))) ?? {};
  const { zone, ...texts } = unlessDamaged(() => textsIn(bytes, boxes)) ?? {};
  const camera = unlessDamaged(() => saidByCamera(bytes, boxes, header, zone)) ?? header;
  return firstSaid(texts, camera, { seconds: header.seconds });
}

/** `undefined` for a file with sound alone. */
export function readMovie(bytes: Bytes, format: 'mp4' | 'mov'): Header | undefined {
  const top = boxesIn(bytes);
  const movie = childBoxesOf(bytes, boxOf(top, 'moov'));
  if (movie.length === 0) throw damaged('the clip is cut short: its list of contents is missing');
  const shape = movie.map((box) => (box.type === 'trak' ? shapeOf(bytes, box) : undefined)).find(Boolean);
  if (!shape) return undefined;
  const userData = childBoxesOf(bytes, boxOf(movie, 'udta'));
  const quickTimeXmp = boxOf(userData, 'XMP_');
  return {
    format,
    ...shape,
    xmp: quickTimeXmp ? contentOf(bytes, quickTimeXmp) : xmpBox(bytes, top),
    movie: saidIn(bytes, { top, movie, userData }),
  };
}
