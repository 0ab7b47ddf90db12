import { isUtf8 } from 'node:buffer';
import { nameAsText } from '../files/names.js';

/** Makes users' text safe to print: control characters become visible, and can't steer the terminal. */
export function printable(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return nameAsText(text)
    .normalize()
    .replace(/[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (letter) => {
      const code = letter.charCodeAt(0);
      return code < 0x20 ? String.fromCharCode(0x2400 + code) : '\ufffd';
    });
}

const plainLetters: Record<string, string> = {
  ß: 'ss',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  æ: 'ae',
  œ: 'oe',
  ı: 'i',
  ς: 'σ',
};

export const withoutAccents = (text: string): string =>
  text.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');

/** Text without case or accents, for matching. */
export function fold(text: string): string {
  if (/^[ -~\n]*$/.test(text)) return text.toLowerCase();
  return withoutAccents(nameAsText(text))
    .toLowerCase()
    .replace(/[ßøłđæœıς]/g, (letter) => plainLetters[letter] ?? letter);
}

/** `12,408`. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

/** `a, b and c`. Intl.ListFormat is slow to load. */
export const listed = (items: readonly string[]): string =>
  [items.slice(0, -1).join(', '), items.at(-1)].filter(Boolean).join(' and ');

/** `1 photo`, `12,408 photos`. */
export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${grouped(count)} ${count === 1 ? noun : plural}`;

/** A text file as UTF-8, whatever an editor saved: with a byte-order mark, or as UTF-16 with or without one. */
export function asUtf8(bytes: Buffer): Buffer {
  const [first, second] = bytes;
  if (first === 0xef && second === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3);
  const wide = bytes.length >= 4 && bytes.length % 2 === 0;
  const little =
    (first === 0xff && second === 0xfe) || (wide && first !== 0 && second === 0 && bytes[3] === 0);
  const big = (first === 0xfe && second === 0xff) || (wide && first === 0 && second !== 0 && bytes[2] === 0);
  if (!little && !big) return bytes;
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return Buffer.from((big ? units.swap16() : units).toString('utf16le').replace(/^\ufeff/, ''));
}

/** Text that is meant to be UTF-8, but from older programs is often Windows-1252, in whole or in part. */
export function decodeLoosely(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString().replace(/^\ufeff/, '');
  const legacy = new TextDecoder('windows-1252');
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (text) => {
    const run = Buffer.from(text, 'latin1');
    // Decoding as a stream avoids a shortcut in some Node versions that yields Latin-1.
    return isUtf8(run) ? run.toString() : legacy.decode(run, { stream: true });
  });
}

export const decodeTextFile = (bytes: Buffer): string => decodeLoosely(asUtf8(bytes));

/** As one word for a POSIX shell, whatever it holds. */
export const singleQuoted = (text: string): string => `'${text.replaceAll("'", String.raw`'\''`)}'`;

/** As a person would have to type it for a command to get it as one word. */
export const quotedForShell = (word: string): string =>
  /^[\p{L}\p{N}_.,:/=+@%-]+$/u.test(word) ? word : singleQuoted(word);
