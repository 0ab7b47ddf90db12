import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { Failure, isOutOfMemory } from '../../system/errors.js';
import { onDisk } from '../../system/files/names.js';
import { limits } from '../../system/limits.js';

/** Content that is read a piece at a time, so that a header costs the same in a file of any size. */
export interface Bytes {
  size: number;
  /** Gives fewer bytes, or none, at the end of the content. */
  read: (offset: number, length: number) => Buffer;
}

export interface ByteRange {
  offset: number;
  length: number;
}

export const damaged = (cause: string): Failure =>
  new Failure({ cause, remedy: 'Restore it from a backup or from the card, if you can' });

/** For a file that may well be sound. `what` is such as "a TIFF of this kind". */
export const unsupported = (what: string): Failure =>
  new Failure({ cause: `${what} is unsupported`, remedy: 'Save a copy as JPEG or PNG with another program' });

export const inMemory = (buffer: Buffer): Bytes => ({
  size: buffer.length,
  read: (offset, length) => buffer.subarray(offset, offset + length),
});

export function partOf(bytes: Bytes, { offset, length }: ByteRange): Bytes {
  const size = Math.max(0, Math.min(length, bytes.size - offset));
  return { size, read: (at, count) => bytes.read(offset + at, Math.max(0, Math.min(count, size - at))) };
}

/** A block of metadata, unless it is past the limit. */
export const blockAt = (bytes: Bytes, { offset, length }: ByteRange): Buffer | undefined =>
  length <= limits.metadataBytes ? bytes.read(offset, length) : undefined;

export const holdsText = (buffer: Buffer, text: string, at = 0): boolean =>
  buffer.toString('latin1', at, at + text.length) === text;

/** Counts the parts of a file as they are walked, so that no walk goes on for ever. */
export function partCounter(): () => void {
  let count = 0;
  return () => {
    if (++count > limits.parts) throw damaged(`it has more than ${limits.parts} parts, which is the limit`);
  };
}

/** Reading past the end of a buffer throws a RangeError. So does making a buffer for which there is no memory. */
export const isPastTheEnd = (error: unknown): boolean => error instanceof RangeError && !isOutOfMemory(error);

/** Runs a parser over something optional. If only this part is damaged, the photo is still good without it. */
export function unlessDamaged<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch (error) {
    if (isPastTheEnd(error)) return undefined;
    throw error;
  }
}

const firstRead = 4096;
const laterRead = 2048;
/** No parser has reason to read more of one file than this. */
const readBudget = 16 * limits.metadataBytes;

// Fresh buffers cost more than the reads that fill them, so one is kept from file to file.
let spare: Buffer | undefined;

/** Opens a file for parsing. The pieces read are good only until `use` returns: copy what is to be kept. */
export function withFile<T>(path: string, use: (bytes: Bytes) => T, knownSize?: number): T {
  // Without O_NONBLOCK, opening a named pipe waits for a writer.
  const file = openSync(onDisk(path), constants.O_RDONLY | constants.O_NONBLOCK);
  const arena = spare ?? Buffer.allocUnsafeSlow(1 << 18);
  spare = undefined;
  try {
    const size = knownSize ?? fstatSync(file).size;
    let used = 0;
    const load = (offset: number, length: number): Buffer => {
      const wanted = Math.min(length, size - offset);
      if (used + wanted > readBudget) throw damaged('its metadata is too large or too tangled to read');
      const [room, at] = used + wanted <= arena.length ? [arena, used] : [Buffer.allocUnsafe(wanted), 0];
      used += wanted;
      return room.subarray(at, at + readSync(file, room, at, wanted, offset));
    };
    // Parsers come back to the start of a file, so that is kept, beside the piece that was read last.
    const head = size > 0 ? load(0, firstRead) : arena.subarray(0, 0);
    let window = head;
    let start = 0;
    const read = (offset: number, length: number): Buffer => {
      const end = Math.min(offset + length, size);
      if (!(offset >= 0 && end > offset)) return head.subarray(0, 0);
      if (end <= head.length) return head.subarray(offset, end);
      if (offset < start || end > start + window.length)
        window = load((start = offset), end - offset + laterRead);
      return window.subarray(offset - start, end - start);
    };
    return use({ size, read });
  } finally {
    spare = arena;
    closeSync(file);
  }
}
