// RIFF as AVI uses it: chunks, and lists of chunks.
import { type ByteRange, type Bytes, partCounter } from '../bytes.js';

/** The span is the content, which for a list starts after its name. */
export interface RiffChunk extends ByteRange {
  /** A list goes by its name. */
  type: string;
  isList: boolean;
  /** Where its header starts. */
  start: number;
}

export function* eachChunk(bytes: Bytes, within: ByteRange): Generator<RiffChunk> {
  const count = partCounter();
  const end = Math.min(within.offset + within.length, bytes.size);
  for (let start = within.offset; start + 8 <= end;) {
    count();
    const head = bytes.read(start, 12);
    const tag = head.toString('latin1', 0, 4);
    if (!/^[ -~]{4}$/.test(tag)) return;
    const isList = (tag === 'LIST' || tag === 'RIFF') && start + 12 <= end;
    const stated = head.readUInt32LE(4);
    const type = isList ? head.toString('latin1', 8, 12) : tag;
    // A recording that was never closed has no sizes in the lists that hold its frames.
    const size = isList && stated <= 4 && /^(AVI.|movi)$/.test(type) ? end - start - 8 : stated;
    const offset = start + (isList ? 12 : 8);
    yield { type, isList, start, offset, length: Math.max(0, Math.min(start + 8 + size, end) - offset) };
    start += 8 + size + (size % 2);
  }
}

/** More than the header of any clip has in one list. */
const mostChunks = 256;

export function chunksIn(bytes: Bytes, within: ByteRange | undefined): RiffChunk[] {
  const chunks: RiffChunk[] = [];
  for (const chunk of within ? eachChunk(bytes, within) : []) if (chunks.push(chunk) === mostChunks) break;
  return chunks;
}

export const chunkOf = (chunks: RiffChunk[], wanted: string): RiffChunk | undefined =>
  chunks.find(({ type }) => type === wanted);

/** Empty where the chunk is missing. */
export const startOf = (bytes: Bytes, chunk: ByteRange | undefined, most: number): Buffer =>
  chunk ? bytes.read(chunk.offset, Math.min(chunk.length, most)) : Buffer.alloc(0);
