// What cameras add to an MP4 or MOV file about its date. The movie header should hold UTC, and names no zone.
import {
  type WallClock,
  millisecondsOf,
  offsetText,
  readDate,
  readOffset,
  takenAt,
  minutesOf,
} from '../../dates/wall-clock.js';
import { inZone } from '../../dates/zones.js';
import { typeSizes } from '../../exif/tiff.js';
import { locationAt } from '../../facts/location.js';
import { type Bytes, holdsText, unlessDamaged } from '../bytes.js';
import type { Movie } from '../header.js';
import { type Box, boxOf, childBoxesOf, uuidBox } from '../iso-media/boxes.js';
import { startOf } from './riff.js';
import { firstSaid, saidInDirectory, saidInExif, textIn } from './said.js';

export interface MovieBoxes {
  top: Box[];
  movie: Box[];
  userData: Box[];
}

const exifBytes = 65_536;

/** The start of a JPEG, which need not be whole. */
function saidInThumbnail(jpeg: Buffer): Movie | undefined {
  const at = jpeg.subarray(0, 256).indexOf('Exif\0\0');
  return at < 0 ? undefined : saidInExif(jpeg.subarray(at + 6));
}

function saidByCanon(bytes: Bytes, { movie, userData }: MovieBoxes): Movie | undefined {
  const own = childBoxesOf(bytes, uuidBox(bytes, movie, '85c0b687820f11e08111f4ce462b6a48'), 16);
  const thumbnail = boxOf([...userData, ...own], 'CNTH');
  return thumbnail && saidInThumbnail(startOf(bytes, thumbnail, exifBytes));
}

/** Where it lies depends on the model. */
function saidByPanasonic(bytes: Bytes, box: Box | undefined): Movie | undefined {
  const at =
    box &&
    [0x10, 0x4068, 0x4080, 0x200080].find(
      (place) => place < box.length && holdsText(bytes.read(box.offset + place, 10), 'Exif', 6),
    );
  return box && at ? saidInThumbnail(bytes.read(box.offset + at, exifBytes)) : undefined;
}

/** Nikon's entries are a tag, a type as in EXIF, a count and a value. */
function saidByNikon(content: Buffer): Movie {
  const values = new Map<number, Buffer>();
  for (let at = 0; at + 8 <= content.length;) {
    const end = at + 8 + (typeSizes[content.readUInt16BE(at + 4)] ?? Infinity) * content.readUInt16BE(at + 6);
    values.set(content.readUInt32BE(at), content.subarray(at + 8, end));
    at = end;
  }
  const text = (tag: number): string | undefined => textIn(values.get(tag));
  const degrees = (side: number, negative: string): number => {
    const parts = values.get(side + 1);
    if (parts?.length !== 24) return NaN;
    const part = (at: number): number => parts.readUInt32BE(at) / parts.readUInt32BE(at + 4);
    return (part(0) + (part(8) || 0) / 60 + (part(16) || 0) / 3600) * (text(side) === negative ? -1 : 1);
  };
  const date = readDate(text(0x12) ?? text(0x11));
  // The zone is that of winter. Summer time is a flag in the maker note's WorldTime.
  const zone = minutesIn(text(0x19));
  const summer = values.get(0x2000024)?.[2] === 1 ? 60 : 0;
  return {
    clock: date && { ...date, offset: zone === undefined ? null : offsetText(zone + summer) },
    make: text(1),
    model: text(2),
    location: locationAt(degrees(0x1200001, 'S'), degrees(0x1200003, 'W')),
  };
}

function saidBySony(bytes: Bytes, { top }: MovieBoxes): Movie {
  const xml = startOf(bytes, boxOf(childBoxesOf(bytes, boxOf(top, 'meta'), 4), 'xml '), 16_384).toString();
  const value = (element: string, name: string): string | undefined =>
    new RegExp(`<${element} [^<>]{0,200}?\\b${name}="([^"]{1,64})"`).exec(xml)?.[1];
  const written = value('CreationDate', 'value');
  return {
    clock: written?.endsWith('Z') ? undefined : readDate(written),
    make: value('Device', 'manufacturer'),
    model: value('Device', 'modelName'),
  };
}

/** Sony's older clips: entries of a size, a tag, a language, an encoding and a value. */
function zoneInUserMedia(bytes: Bytes, { movie }: MovieBoxes): number | undefined {
  const media = childBoxesOf(bytes, uuidBox(bytes, movie, '55534d5421d24fcebb88695cfac9c740'), 16);
  const content = startOf(bytes, boxOf(media, 'MTDT'), 1024);
  for (let at = 2; at + 12 <= content.length; at += Math.max(10, content.readUInt16BE(at)))
    if (content.readUInt32BE(at + 2) === 0x0b) return content.readInt16BE(at + 10);
  return undefined;
}

/** GoPro's entries are a name, a type, a size, a count and a value. */
function goProValue(settings: Buffer, name: string): Buffer | undefined {
  const at = settings.indexOf(name);
  if (at < 0 || at + 8 > settings.length) return undefined;
  return settings.subarray(at + 8, at + 8 + settings.readUInt8(at + 5) * settings.readUInt16BE(at + 6));
}

/** Programs that trim a clip keep its date and the names of its tracks, and drop the rest. */
function isByGoPro(bytes: Bytes, { movie, userData }: MovieBoxes): boolean {
  if (
    boxOf(userData, 'GPMF') ??
    boxOf(userData, 'GoPr') ??
    (boxOf(userData, 'FIRM') && boxOf(userData, 'CAME'))
  )
    return true;
  const media = boxOf(childBoxesOf(bytes, boxOf(movie, 'trak')), 'mdia');
  return startOf(bytes, boxOf(childBoxesOf(bytes, media), 'hdlr'), 64).includes('GoPro');
}

const goProSettings = (bytes: Bytes, { userData }: MovieBoxes): Buffer =>
  startOf(bytes, boxOf(userData, 'GPMF'), 32_768);

/** Cameras that know of no zone put their own clock in the header. Those with `TAGS` are the early compacts. */
export function headerHoldsClock(bytes: Bytes, boxes: MovieBoxes): boolean {
  if (isByGoPro(bytes, boxes)) return !goProValue(goProSettings(bytes, boxes), 'TZON');
  const tags = startOf(bytes, boxOf(boxes.userData, 'TAGS'), 32).toString('latin1');
  return /^([A-Z ]+ DIGITAL CAMERA|EASTMAN KODAK)/.test(tags);
}

function minutesIn(zone: string | undefined): number | undefined {
  const offset = readOffset(zone);
  return offset ? minutesOf(offset) : undefined;
}

/** A header that differs from the camera's clock by whole quarters of an hour is in UTC, and gives the zone away. */
function withZone(clock: WallClock, { created, seconds = 0 }: Movie): WallClock {
  if (clock.offset || clock.precision || created === undefined) return clock;
  const zone = [created, created - seconds * 1000]
    .map((start) => (millisecondsOf(clock.taken) - start) / 60_000)
    .find((apart) => Math.abs(apart - Math.round(apart / 15) * 15) < 0.2);
  const minutes = Math.round((zone ?? 0) / 15) * 15;
  return minutes !== 0 && Math.abs(minutes) <= 14 * 60 ? { ...clock, offset: offsetText(minutes) } : clock;
}

/** `header` is what the movie header says, and `zoneKey` the offset that Samsung's phones add. */
export function saidByCamera(
  bytes: Bytes,
  boxes: MovieBoxes,
  header: Movie,
  zoneKey: string | undefined,
): Movie {
  const { userData } = boxes;
  const content = (type: string, among = userData): Buffer => startOf(bytes, boxOf(among, type), exifBytes);
  const settings = goProSettings(bytes, boxes);
  const said = firstSaid(
    ...[
      () => saidByCanon(bytes, boxes),
      () => saidByNikon(content('NCTG', childBoxesOf(bytes, boxOf(userData, 'NCDT')))),
      () => saidByPanasonic(bytes, boxOf(userData, 'PANA') ?? boxOf(userData, 'LEIC')),
      () => saidInDirectory(content('MVTG').subarray(16), 0, 'II'),
      () => saidInDirectory(content('QVMI'), 10, 'MM'),
      () => saidBySony(bytes, boxes),
      () => (isByGoPro(bytes, boxes) ? { make: 'GoPro', model: textIn(goProValue(settings, 'MINF')) } : {}),
    ].map((read) => unlessDamaged<Movie | undefined>(read)),
  );
  const { created } = header;
  if (said.clock) return { ...said, created, clock: withZone(said.clock, header) };
  if (created === undefined) return said;
  if (headerHoldsClock(bytes, boxes)) return { ...said, clock: { taken: takenAt(created), offset: null } };
  const zone =
    minutesIn(zoneKey) ?? goProValue(settings, 'TZON')?.readInt16BE() ?? zoneInUserMedia(bytes, boxes);
  if (zone === undefined || Math.abs(zone) > 14 * 60) return { ...said, created };
  return { ...said, created, clock: inZone(created, zone) };
}
