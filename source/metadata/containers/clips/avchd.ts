// AVCHD camcorders write the date, the camera and the location among the H.264 frames, in a message marked MDPM.
// It is a list of packs, as on DV tape: a tag and four bytes.
import { type WallClock, offsetText, wallClock } from '../../dates/wall-clock.js';
import { locationAt } from '../../facts/location.js';
import type { Movie } from '../header.js';
import { unescaped } from './h264.js';
import { textIn } from './said.js';

export const packsMark = Buffer.from('17ee8c60f84d11d98cd60800200c9a664d44504d', 'hex');

export const packTags = {
  date: 0x18,
  time: 0x19,
  north: 0xb1,
  east: 0xb5,
  fix: 0xbe,
  make: 0xe0,
  model: 0xe4,
};

export type Packs = Map<number, Buffer>;

/** `content` starts after the mark, and is no longer escaped. */
export function packsIn(content: Buffer): Packs {
  const packs: Packs = new Map();
  const end = Math.min(content.length, 1 + 5 * (content[0] ?? 0));
  for (let at = 1; at + 5 <= end; at += 5) packs.set(content.readUInt8(at), content.subarray(at + 1, at + 5));
  return packs;
}

/** A decimal digit in each half of a byte. */
export const fromDigits = (byte: number): number => Number(/^\d+$/.exec(byte.toString(16))?.[0]);

function clockIn(packs: Packs): WallClock | undefined {
  const [date, time] = [packs.get(packTags.date), packs.get(packTags.time)];
  if (!date || !time) return undefined;
  const [century = 0, year = 0, ...rest] = [...date.subarray(1), ...time].map(fromDigits);
  if ([century, year, ...rest].some(Number.isNaN)) return undefined;
  // From the top: unused, summer time, west, four bits of hours, half an hour. The hours include summer time.
  const zone = date.readUInt8(0);
  const minutes = (zone & 0x1f) * 30;
  const offset = minutes <= 14 * 60 ? offsetText(zone & 0x20 ? -minutes : minutes) : null;
  return wallClock([century * 100 + year, ...rest], offset);
}

/** The side is followed by degrees, minutes and seconds, each a fraction. */
function degreesIn(packs: Packs, side: number, negative: string): number {
  const [whole = NaN, minutes, seconds] = [1, 2, 3].map((step) => {
    const pack = packs.get(side + step);
    return pack ? pack.readUInt16BE(0) / pack.readUInt16BE(2) : NaN;
  });
  return (
    (whole + (minutes || 0) / 60 + (seconds || 0) / 3600) * (textIn(packs.get(side)) === negative ? -1 : 1)
  );
}

const makers = new Map([
  [0x0103, 'Panasonic'],
  [0x0108, 'Sony'],
  [0x1011, 'Canon'],
  [0x1104, 'JVC'],
]);

/** `video` is the start of an H.264 stream, in any framing. */
export function saidInAvchd(video: Buffer): Movie | undefined {
  const mark = video.indexOf(packsMark);
  if (mark < 0) return undefined;
  const packs = packsIn(unescaped(video.subarray(mark + packsMark.length, mark + 2048)));
  const make = makers.get(packs.get(packTags.make)?.readUInt16BE() ?? 0);
  const model = Buffer.concat([0, 1, 2].flatMap((step) => packs.get(packTags.model + step) ?? []));
  const hasFix = textIn(packs.get(packTags.fix)) !== 'V';
  return {
    clock: clockIn(packs),
    make,
    model: make === 'Sony' ? textIn(model) : undefined,
    location: hasFix
      ? locationAt(degreesIn(packs, packTags.north, 'S'), degreesIn(packs, packTags.east, 'W'))
      : undefined,
  };
}
