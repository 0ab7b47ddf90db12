// A file name is bytes, and need not be UTF-8. Here every path is a string, in which a byte that is not part
// of a UTF-8 character is held as the lone surrogate U+DC00 + byte. Nothing is lost either way.
import { isUtf8 } from 'node:buffer';

const strayByte = /[\udc80-\udcff]/u;

export const hasStrayBytes = (path: string): boolean => !path.isWellFormed() && strayByte.test(path);

export function nameFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = '';
  for (let at = 0; at < bytes.length;) {
    const length = [1, 2, 3, 4].find((count) => isUtf8(bytes.subarray(at, at + count)));
    name += length
      ? bytes.toString('utf8', at, at + length)
      : String.fromCharCode(0xdc00 + bytes.readUInt8(at));
    at += length ?? 1;
  }
  return name;
}

export function nameToBytes(path: string): Buffer {
  if (!hasStrayBytes(path)) return Buffer.from(path);
  return Buffer.concat(
    Array.from(path, (letter) =>
      strayByte.test(letter) ? Buffer.of(letter.charCodeAt(0) - 0xdc00) : Buffer.from(letter),
    ),
  );
}

/** The form of a path that `node:fs` needs. Every path goes through here on its way to the disk. */
export const onDisk = (path: string): string | Buffer => (hasStrayBytes(path) ? nameToBytes(path) : path);

/** Well-formed text for a name. Stray bytes are read as Latin-1, which most of them are. */
export const nameAsText = (path: string): string =>
  path.replace(/[\udc80-\udcff]/gu, (byte) => String.fromCharCode(byte.charCodeAt(0) - 0xdc00));

/** `IMG_1.CR2.xmp` gives `IMG_1.CR2` and `.xmp`. */
export function splitExtension(name: string): [stem: string, extension: string] {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? [name.slice(0, dot), name.slice(dot)] : [name, ''];
}

/** Equal for names that some file system would take for the same. */
export const nameKey = (name: string): string => name.normalize('NFC').toLowerCase();

/** The endings that part clashing names: none, `-2`, `-3` and so on. */
export const clashSuffix = (attempt: number): string => (attempt === 1 ? '' : `-${attempt}`);

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

function digitsAt(text: string, start: number): string {
  let end = start;
  while (isDigit(text.charCodeAt(end))) end++;
  return text.slice(start, end);
}

export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Natural order, `img2` before `IMG10`. Unlike a collator it is the same in every locale, and loads no data. */
export function compareNames(first: string, second: string): number {
  const a = first.toLowerCase();
  const b = second.toLowerCase();
  let i = 0;
  let j = 0;
  while (i < a.length && j < b.length) {
    const numbers = isDigit(a.charCodeAt(i)) && isDigit(b.charCodeAt(j));
    const left = numbers ? digitsAt(a, i) : a.charAt(i);
    const right = numbers ? digitsAt(b, j) : b.charAt(j);
    const order = numbers ? Number(left) - Number(right) : compareText(left, right);
    if (order) return order;
    i += left.length;
    j += right.length;
  }
  return a.length - i - (b.length - j) || compareText(first, second);
}
