// What cameras add to an AVI file, each maker in its own way.
import { wallClock } from '../../dates/wall-clock.js';
import { type Bytes, holdsText } from '../bytes.js';
import type { Movie } from '../header.js';
import { type RiffChunk, startOf } from './riff.js';
import {
  asMoment,
  dateInText,
  millisecondsFrom1601To1970,
  saidInDirectory,
  saidInExif,
  textIn,
} from './said.js';

/** Nikon's entries are a tag, a length and a value. */
function saidByNikon(content: Buffer): Movie {
  const values = new Map<number, Buffer>();
  for (let at = 0; at + 4 <= content.length; at += 4 + content.readUInt16LE(at + 2))
    values.set(content.readUInt16LE(at), content.subarray(at + 4, at + 4 + content.readUInt16LE(at + 2)));
  return {
    ...dateInText(textIn(values.get(0x13)) ?? textIn(values.get(0x14))),
    make: textIn(values.get(3)),
    model: textIn(values.get(4)),
  };
}

/** Pentax's maker note, whose date and time are short enough to lie in their entries. */
function saidByPentax(note: Buffer): Movie {
  const number = (at: number): number =>
    holdsText(note, 'II', 8) ? note.readUInt16LE(at) : note.readUInt16BE(at);
  const values = new Map<number, Buffer>();
  for (let left = number(10), at = 12; left > 0 && at + 12 <= note.length; left--, at += 12)
    values.set(number(at), note.subarray(at + 8, at + 12));
  const [date, time] = [values.get(6), values.get(7)];
  return {
    make: 'PENTAX',
    clock: date && wallClock([date.readUInt16BE(), ...date.subarray(2), ...(time?.subarray(0, 3) ?? [])]),
  };
}

/** `JUNK` is meant for padding. */
function saidInJunk(bytes: Bytes, chunk: RiffChunk): Movie | undefined {
  const start = startOf(bytes, chunk, 256);
  const text = (at: number, length: number): string | undefined => textIn(start.subarray(at, at + length));
  if (holdsText(start, 'QVMI')) return saidInDirectory(startOf(bytes, chunk, 65_536), 10, 'MM');
  if (holdsText(start, 'IIII\x01\0')) return { model: text(12, 32) };
  // Olympus and Pentax put four letters of their own first.
  if (!holdsText(start, 'Digital Camera', 4)) return undefined;
  return { ...dateInText(text(0x83, 24)), make: text(0x12, 24), model: text(0x2c, 24) };
}

function saidInStreamData(content: Buffer): Movie | undefined {
  if (!holdsText(content, 'AVIF')) return undefined;
  const block = content.subarray(8);
  return /^(II\*\0|MM\0\*)/.test(block.toString('latin1', 0, 4))
    ? saidInExif(block)
    : saidInDirectory(block, 0, 'II');
}

/** The two halves of a Windows time, in decimal. Kodak writes a date instead. */
function saidInTime(text = ''): Movie {
  const [, high, low] = /^(\d+) (\d+)$/.exec(text) ?? [];
  if (!high) return dateInText(text);
  const ticks = Number(high) * 2 ** 32 + Number(low);
  return { created: ticks > 0 ? asMoment(Math.round(ticks / 1e4) - millisecondsFrom1601To1970) : undefined };
}

/** The chunks that may say something, the most trusted first. */
export const tellingChunks = [
  'strd',
  'nctg',
  'IDIT',
  'hymn',
  'mknt',
  'JUNK',
  'DTIM',
  'ICRD',
  'ecor',
  'emdl',
  'ISFT',
];

export function saidInChunk(bytes: Bytes, chunk: RiffChunk): Movie | undefined {
  const text = (): string | undefined => textIn(startOf(bytes, chunk, 128));
  switch (chunk.type) {
    case 'strd':
      return saidInStreamData(startOf(bytes, chunk, 65_536));
    case 'nctg':
      return saidByNikon(startOf(bytes, chunk, 4096));
    case 'hymn':
    case 'mknt':
      return saidByPentax(startOf(bytes, chunk, 512));
    case 'JUNK':
      return saidInJunk(bytes, chunk);
    case 'DTIM':
      return saidInTime(text());
    case 'ecor':
      return { make: text() };
    case 'emdl':
      return { model: text() };
    case 'ISFT':
      return { make: text()?.startsWith('CanonMVI') ? 'Canon' : undefined };
    default:
      return dateInText(text());
  }
}
