// The ISO base media file format, which HEIC, AVIF, CR3, MP4 and MOV share: boxes within boxes.
import { type Bytes, type ByteRange, blockAt, partCounter } from '../bytes.js';

/** The span is the box's content. */
export interface Box extends ByteRange {
  type: string;
  /** Where its header starts. */
  start: number;
}

/** The boxes in a span, after its first `skip` bytes; or those of the whole file. */
export function boxesIn(
  bytes: Bytes,
  within: ByteRange | undefined = { offset: 0, length: bytes.size },
  skip = 0,
): Box[] {
  const boxes: Box[] = [];
  const count = partCounter();
  const end = Math.min(within.offset + within.length, bytes.size);
  for (let start = within.offset + skip; start + 8 <= end;) {
    count();
    const head = bytes.read(start, 16);
    const stated = head.readUInt32BE(0);
    const headLength = stated === 1 ? 16 : 8;
    if (head.length < headLength) break;
    // A size of 1 means that a longer one follows, and 0 that the box runs to the end.
    const size = stated === 1 ? Number(head.readBigUInt64BE(8)) : stated || end - start;
    if (size < headLength) break;
    const length = Math.max(0, Math.min(size, end - start) - headLength);
    boxes.push({ type: head.toString('latin1', 4, 8), start, offset: start + headLength, length });
    start += size;
  }
  return boxes;
}

export const boxOf = (boxes: Box[], wanted: string): Box | undefined =>
  boxes.find(({ type }) => type === wanted);

export const childBoxesOf = (bytes: Bytes, box: Box | undefined, skip = 0): Box[] =>
  box ? boxesIn(bytes, box, skip) : [];

/** Empty where the box is missing. */
export const contentOf = (bytes: Bytes, box: ByteRange | undefined): Buffer =>
  (box && blockAt(bytes, box)) ?? Buffer.alloc(0);

export const uuidBox = (bytes: Bytes, boxes: Box[], uuid: string): Box | undefined =>
  boxes.find(({ type, offset }) => type === 'uuid' && bytes.read(offset, 16).toString('hex') === uuid);

/** XMP in a box of its own, as Adobe's specification has it for MP4. */
export function xmpBox(bytes: Bytes, boxes: Box[]): Buffer | undefined {
  const box = uuidBox(bytes, boxes, 'be7acfcb97a942e89c71999491e3afac');
  return box && contentOf(bytes, box).subarray(16);
}

export function makeBox(type: string, ...content: Buffer[]): Buffer {
  const box = Buffer.concat([Buffer.alloc(4), Buffer.from(type, 'latin1'), ...content]);
  box.writeUInt32BE(box.length);
  return box;
}

/** Reads big-endian numbers one after another. */
export function cursorIn(content: Buffer): { at: number; next: (size: number) => number } {
  return {
    at: 0,
    next(size) {
      const value =
        size === 8 ? Number(content.readBigUInt64BE(this.at)) : size && content.readUIntBE(this.at, size);
      this.at += size;
      return value;
    },
  };
}
