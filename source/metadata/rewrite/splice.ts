import type { ByteRange } from '../containers/bytes.js';

/** Bytes to stand in place of a span. */
export interface Splice extends ByteRange {
  bytes: Buffer;
}

/** The blocks to put into a file, each in place of the one that it has. */
export interface Blocks {
  exif?: Buffer;
  xmp?: Buffer;
  iptc?: Buffer;
}

export function spliced(file: Buffer, splices: readonly Splice[]): Buffer {
  const parts: Buffer[] = [];
  let at = 0;
  for (const { offset, length, bytes } of splices.toSorted(
    (a, b) => a.offset - b.offset || a.length - b.length,
  )) {
    parts.push(file.subarray(at, offset), bytes);
    at = offset + length;
  }
  return Buffer.concat([...parts, file.subarray(at)]);
}

/** Where a byte of the old file lies in the new one. */
export const movedBy = (splices: readonly Splice[], position: number): number =>
  splices.reduce(
    (to, { offset, length, bytes }) => (offset + length <= position ? to + bytes.length - length : to),
    position,
  );
