// A frame of DV tape (IEC 61834): sequences of 150 blocks of 80 bytes. Some blocks hold packs, of a tag and four bytes.
import type { Size } from '../../../system/settings/values.js';
import { type WallClock, wallClock } from '../../dates/wall-clock.js';
import { fromDigits } from './avchd.js';
import { displayed } from './said.js';

export const dvSequenceBytes = 12_000;

export const dvTags = { soundDate: 0x52, soundTime: 0x53, control: 0x61, date: 0x62, time: 0x63 };

/** A block's first three bits give its kind: a header, two of subcode, and three about the picture come first. */
export const isDvSequence = (frame: Buffer, at = 0): boolean =>
  at + 480 <= frame.length &&
  [0, 1, 1, 2, 2, 2].every((kind, block) => frame.readUInt8(at + 80 * block) >> 5 === kind) &&
  [0, 0, 1, 0, 1, 2].every((number, block) => frame[at + 80 * block + 2] === number);

const places = (count: number, first: number, step: number): number[] =>
  Array.from({ length: count }, (_, index) => first + index * step);

/** Where a sequence has packs: in its blocks about the picture, of subcode, and of sound. */
export const dvPackPlaces = [
  ...places(3, 240, 80).flatMap((block) => places(15, block + 3, 5)),
  ...places(2, 80, 80).flatMap((block) => places(6, block + 6, 8)),
  ...places(9, 483, 16 * 80),
];

function clockIn(date: Buffer | undefined, time: Buffer | undefined): WallClock | undefined {
  if (!date) return undefined;
  const digits = (pack: Buffer, masks: number[]): number[] =>
    masks.map((mask, index) => fromDigits(pack.readUInt8(4 - index) & mask));
  const [year = NaN, ...monthAndDay] = digits(date, [0xff, 0x1f, 0x3f]);
  const clock = time ? digits(time, [0x3f, 0x7f, 0x7f]) : [];
  if (Number.isNaN(year)) return undefined;
  return wallClock([
    year + (year < 90 ? 2000 : 1900),
    ...monthAndDay,
    ...(clock.some(Number.isNaN) ? [] : clock),
  ]);
}

export function readDvFrame(frame: Buffer): { size?: Size; clock?: WallClock } | undefined {
  if (!isDvSequence(frame)) return undefined;
  const packs = [0, dvSequenceBytes].flatMap((start) =>
    dvPackPlaces.map((at) => frame.subarray(start + at, start + at + 5)),
  );
  const pack = (tag: number): Buffer | undefined => packs.find((one) => one[0] === tag && one.length === 5);
  const shape = (pack(dvTags.control)?.[2] ?? 0) & 7;
  const isWide = shape === 2 || (shape === 7 && (frame.readUInt8(4) & 7) === 0);
  const height = frame.readUInt8(3) & 0x80 ? 576 : 480;
  return {
    size: displayed(height * (isWide ? 16 / 9 : 4 / 3), height),
    clock:
      clockIn(pack(dvTags.date), pack(dvTags.time)) ??
      clockIn(pack(dvTags.soundDate), pack(dvTags.soundTime)),
  };
}
