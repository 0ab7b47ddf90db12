// Parsing a file without ever waiting for the disk, which may be across a network.
//
// Parsers read as they go, and can't wait. So one is run on the pieces that are in memory, and where it asks for
// another it is stopped, and run again once that has come.
import { constants } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import {
  type ByteRange,
  type ByteView,
  type Bytes,
  bufferOf,
  inMemory,
} from '../../metadata/containers/bytes.js';
import { onDisk } from '../../system/files/names.js';

export interface OpenFile {
  path: string;
  size: number;
  /** `parser` may be run several times, so it must do nothing but read. What it reads stays good. */
  parse: <T>(parser: (bytes: Bytes) => T) => Promise<T>;
}

/** Enough for the metadata and the thumbnail of most photos. */
const headBytes = 100_000;
/** Pieces grow from the one to the other, so that a parser that walks a whole file is not run too often. */
const [smallestPiece, largestPiece] = [1 << 14, 1 << 23];

const nothing = inMemory(Buffer.alloc(0)).peek(0, 0);
const stopped = new Error('the parser asked for bytes that are not yet in memory');

async function openFileOf(path: string, handle: FileHandle): Promise<OpenFile> {
  const { size } = await handle.stat();
  const pieces: (ByteRange & { data: Buffer })[] = [];
  const load = async (offset: number, end: number): Promise<void> => {
    const length = Math.min(end, size) - offset;
    const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, offset);
    pieces.unshift({ offset, length, data: buffer.subarray(0, bytesRead) });
  };
  if (size > 0) await load(0, headBytes);

  async function parse<T>(parser: (bytes: Bytes) => T): Promise<T> {
    for (let step = smallestPiece; ; step = Math.min(step * 2, largestPiece)) {
      let missing = undefined as { start: number; end: number } | undefined;
      const peek = (start: number, length: number): ByteView => {
        const end = Math.min(start + length, size);
        if (!(start >= 0 && end > start)) return nothing;
        const piece = pieces.find(({ offset, length }) => offset <= start && end <= offset + length);
        if (piece) return inMemory(piece.data).peek(start - piece.offset, end - start);
        missing ??= { start, end };
        throw stopped;
      };
      try {
        const result = parser({ size, peek, read: (start, length) => bufferOf(peek(start, length)) });
        // A parser may have caught the error, and gone on without that part.
        if (!missing) return result;
      } catch (error) {
        if (!missing) throw error;
      }
      await load(Math.floor(missing.start / step) * step, Math.ceil(missing.end / step) * step);
    }
  }
  return { path, size, parse };
}

export async function withOpenFile<T>(path: string, use: (file: OpenFile) => Promise<T>): Promise<T> {
  // Without O_NONBLOCK, opening a named pipe waits for a writer.
  const handle = await open(onDisk(path), constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    return await use(await openFileOf(path, handle));
  } finally {
    await handle.close();
  }
}
