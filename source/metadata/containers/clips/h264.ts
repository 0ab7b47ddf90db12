// The sequence parameter sets of H.264 and H.265, which hold the picture's size.
import type { Size } from '../../../system/settings/values.js';
import { displayed } from './said.js';

/** A 3 is put after any two zeros that could be taken for the start of a unit. */
export const unescaped = (unit: Buffer): Buffer =>
  Buffer.from(unit.toString('latin1').replaceAll('\0\0\x03', '\0\0'), 'latin1');

interface Bits {
  next: (count: number) => number;
  /** An Exp-Golomb code. */
  code: () => number;
  signedCode: () => number;
}

/** Throws a RangeError at the end, as a buffer does. */
function bitsIn(unit: Buffer): Bits {
  const content = unescaped(unit.subarray(0, 1024));
  let at = 0;
  const next = (count: number): number => {
    let value = 0;
    for (const end = at + count; at < end; at++)
      value = value * 2 + ((content.readUInt8(at >> 3) >> (7 - (at & 7))) & 1);
    return value;
  };
  const code = (): number => {
    let zeros = 0;
    while (next(1) === 0) zeros++;
    return 2 ** zeros - 1 + next(zeros);
  };
  const signedCode = (): number => {
    const value = code();
    return value % 2 ? (value + 1) / 2 : -value / 2;
  };
  return { next, code, signedCode };
}

function skipScalingLists(bits: Bits, lists: number): void {
  for (let list = 0; list < lists; list++) {
    if (!bits.next(1)) continue;
    for (let left = list < 6 ? 16 : 64, scale = 8; left > 0 && scale !== 0; left--)
      scale = (scale + bits.signedCode() + 256) % 256;
  }
}

function skipPictureOrder(bits: Bits): void {
  const type = bits.code();
  if (type === 0) bits.code();
  if (type !== 1) return;
  bits.next(1);
  bits.code();
  bits.code();
  for (let left = bits.code(); left > 0; left--) bits.code();
}

/** How much is cut from the width and from the height, in units of the colour's resolution. */
const cropIn = (bits: Bits): [number, number] =>
  bits.next(1) ? [bits.code() + bits.code(), bits.code() + bits.code()] : [0, 0];

/** Table E-1. */
const pixelShapes = [
  ...[1, 1, 12 / 11, 10 / 11, 16 / 11, 40 / 33, 24 / 11, 20 / 11, 32 / 11],
  ...[80 / 33, 18 / 11, 15 / 11, 64 / 33, 160 / 99, 4 / 3, 3 / 2, 2],
];

function stretchIn(bits: Bits): number | undefined {
  if (!bits.next(1) || !bits.next(1)) return undefined;
  const shape = bits.next(8);
  return shape === 255 ? bits.next(16) / bits.next(16) : pixelShapes[shape];
}

const profilesWithColourFormat = [44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244];

export interface Sequence {
  size?: Size;
  interlaced: boolean;
  /** Eight bits, with the colour at half the resolution each way. */
  plainColour: boolean;
}

/** `unit` starts after its one-byte header. Section 7.3.2.1.1 names what is passed over. */
export function h264Sequence(unit: Buffer): Sequence {
  const bits = bitsIn(unit);
  const profile = bits.next(24) >> 16;
  bits.code();
  let [colour, extraDepth] = [1, 0];
  if (profilesWithColourFormat.includes(profile)) {
    colour = bits.code();
    if (colour === 3) bits.next(1);
    extraDepth = bits.code() + bits.code();
    bits.next(1);
    if (bits.next(1)) skipScalingLists(bits, colour === 3 ? 12 : 8);
  }
  bits.code();
  skipPictureOrder(bits);
  bits.code();
  bits.next(1);
  const [columns, rows] = [bits.code() + 1, bits.code() + 1];
  const fields = bits.next(1) ? 1 : 2;
  bits.next(fields);
  const [across, down] = cropIn(bits);
  const width = columns * 16 - across * (colour === 1 || colour === 2 ? 2 : 1);
  const height = (rows * 16 - down * (colour === 1 ? 2 : 1)) * fields;
  return {
    size: displayed(width, height, stretchIn(bits)),
    interlaced: fields === 2,
    plainColour: colour === 1 && extraDepth === 0 && profile !== 244,
  };
}

/** `unit` starts after its two-byte header. Pixels are taken to be square. */
export function h265Size(unit: Buffer): Size | undefined {
  const bits = bitsIn(unit);
  const layers = (bits.next(8) >> 1) & 7;
  bits.next(96);
  const flags = Array.from({ length: layers && 8 }, () => bits.next(2)).slice(0, layers);
  for (const has of flags) bits.next((has & 2 ? 88 : 0) + (has & 1 ? 8 : 0));
  bits.code();
  const colour = bits.code();
  if (colour === 3) bits.next(1);
  const [width, height] = [bits.code(), bits.code()];
  const [across, down] = cropIn(bits);
  return displayed(
    width - across * (colour === 1 || colour === 2 ? 2 : 1),
    height - down * (colour === 1 ? 2 : 1),
  );
}
