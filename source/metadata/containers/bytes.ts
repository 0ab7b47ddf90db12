import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { Failure, isOutOfMemory } from '../../system/errors.js';
import { onDisk } from '../../system/files/names.js';
import { limits } from '../../system/limits.js';

/** Some bytes where they lie, in a buffer that also holds others. */
export interface ByteView {
  buffer: Buffer;
  start: number;
  end: number;
}

/** Content that is read a piece at a time, so that a header costs the same in a file of any size. */
export interface Bytes {
  size: number;
  /** Gives fewer bytes, or none, at the end of the content. */
  read: (offset: number, length: number) => Buffer;
  /** The same bytes, for what is done in every photo: making a Buffer takes longer than reading a few values. */
  peek: (offset: number, length: number) => ByteView;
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

const nothing: ByteView = { buffer: Buffer.alloc(0), start: 0, end: 0 };

export const bufferOf = ({ buffer, start, end }: ByteView): Buffer => buffer.subarray(start, end);

export const inMemory = (buffer: Buffer): Bytes => ({
  size: buffer.length,
  read: (offset, length) => buffer.subarray(offset, offset + length),
  peek(start, length) {
    const end = Math.min(start + length, buffer.length);
    return start >= 0 && end > start ? { buffer, start, end } : nothing;
  },
});

export function partOf(bytes: Bytes, { offset, length }: ByteRange): Bytes {
  const size = Math.max(0, Math.min(length, bytes.size - offset));
  const peek: Bytes['peek'] = (at, count) => bytes.peek(offset + at, Math.min(count, size - at));
  return { size, peek, read: (at, count) => bufferOf(peek(at, count)) };
}

/** A block of metadata, unless it is past the limit. */
export const blockAt = (bytes: Bytes, { offset, length }: ByteRange): Buffer | undefined =>
  length <= limits.metadataBytes ? bytes.read(offset, length) : undefined;

export function holdsText(buffer: Buffer, text: string, at = 0): boolean {
  for (let index = 0; index < text.length; index++)
    if (buffer[at + index] !== text.charCodeAt(index)) return false;
  return true;
}

export const startsWith = ({ buffer, start, end }: ByteView, text: string): boolean =>
  end - start >= text.length && holdsText(buffer, text, start);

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

/** Holds the whole header of many JPEGs. Over a network, a second read costs far more than a longer first. */
const firstRead = 16_384;
const laterRead = 2048;
/** No parser has reason to read more of one file than this. */
const readBudget = 16 * limits.metadataBytes;

/** Parsers come back to the first few pieces of a file, so those are kept, beside the one that was read last. */
const keptPieces = 8;

interface Loaded extends ByteView {
  /** Where it lies in the file. */
  offset: number;
}

function holding(loaded: readonly Loaded[], offset: number, length: number): Loaded | undefined {
  for (const piece of loaded) {
    if (offset >= piece.offset && offset + length - piece.offset <= piece.end - piece.start) return piece;
  }
  return undefined;
}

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
    const loaded: Loaded[] = [];
    const load = (offset: number, length: number): Loaded => {
      const wanted = Math.min(length, size - offset);
      if (used + wanted > readBudget) throw damaged('its metadata is too large or too tangled to read');
      const buffer = used + wanted <= arena.length ? arena : Buffer.allocUnsafe(wanted);
      const start = buffer === arena ? used : 0;
      used += wanted;
      const end = start + readSync(file, buffer, start, wanted, offset);
      return (loaded[Math.min(loaded.length, keptPieces)] = { buffer, start, end, offset });
    };
    const peek: Bytes['peek'] = (offset, most) => {
      const length = Math.min(most, size - offset);
      if (!(offset >= 0 && length > 0)) return nothing;
      const piece = holding(loaded, offset, length) ?? load(offset, length + laterRead);
      const start = piece.start + offset - piece.offset;
      return { buffer: piece.buffer, start, end: Math.min(start + length, piece.end) };
    };
    if (size > 0) load(0, firstRead);
    return use({ size, peek, read: (offset, length) => bufferOf(peek(offset, length)) });
  } finally {
    spare = arena;
    closeSync(file);
  }
}
