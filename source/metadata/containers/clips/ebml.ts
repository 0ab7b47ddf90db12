// EBML (RFC 8794), of which Matroska and WebM are made: elements within elements.
import { type ByteRange, type Bytes, partCounter } from '../bytes.js';
import { textIn } from './said.js';

/** From RFC 9559. */
export const ids = {
  header: 0x1a45dfa3,
  docType: 0x4282,
  checksum: 0xbf,
  padding: 0xec,
  segment: 0x18538067,
  seekHead: 0x114d9b74,
  seekId: 0x53ab,
  seekPosition: 0x53ac,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  duration: 0x4489,
  date: 0x4461,
  muxingApp: 0x4d80,
  writingApp: 0x5741,
  tracks: 0x1654ae6b,
  track: 0xae,
  trackNumber: 0xd7,
  trackType: 0x83,
  trackName: 0x536e,
  codec: 0x86,
  video: 0xe0,
  width: 0xb0,
  height: 0xba,
  cropBottom: 0x54aa,
  cropTop: 0x54bb,
  cropLeft: 0x54cc,
  cropRight: 0x54dd,
  displayWidth: 0x54b0,
  displayHeight: 0x54ba,
  cluster: 0x1f43b675,
  simpleBlock: 0xa3,
  blockGroup: 0xa0,
  block: 0xa1,
  cues: 0x1c53bb6b,
  tags: 0x1254c367,
  tag: 0x7373,
  targets: 0x63c0,
  simpleTag: 0x67c8,
  tagName: 0x45a3,
  tagString: 0x4487,
};

/** The span is the element's content. */
export interface Element extends ByteRange {
  id: number;
  /** Where its header starts. */
  start: number;
  /** It was written as it was recorded, and states no size. The span is all that is left. */
  isOpen: boolean;
}

/** A number's first set bit says how many bytes it has. */
export const widthOf = (first = 0): number => Math.clz32(first) - 23;

const bigEndian = (digits: Buffer): number => digits.reduce((value, byte) => value * 256 + byte, 0);

export function elementAt(bytes: Bytes, start: number, end: number): Element | undefined {
  const head = bytes.read(start, Math.min(12, end - start));
  const idWidth = widthOf(head[0]);
  const sizeWidth = widthOf(head[idWidth]);
  if (idWidth > 4 || sizeWidth > 8 || idWidth + sizeWidth > head.length) return undefined;
  const mask = 0xff >> sizeWidth;
  const [top, rest] = [head.readUInt8(idWidth) & mask, head.subarray(idWidth + 1, idWidth + sizeWidth)];
  const isOpen = top === mask && rest.every((byte) => byte === 0xff);
  const offset = start + idWidth + sizeWidth;
  const length = Math.min(isOpen ? Infinity : top * 256 ** rest.length + bigEndian(rest), end - offset);
  return { id: head.readUIntBE(0, idWidth), start, offset, length, isOpen };
}

/** More than a header has in one element. */
const mostElements = 512;

/** `isLast` ends the walk early. */
export function elementsIn(
  bytes: Bytes,
  within: ByteRange | undefined,
  count = partCounter(),
  isLast?: (element: Element) => boolean,
): Element[] {
  const elements: Element[] = [];
  const end = within ? within.offset + within.length : 0;
  for (let at = within?.offset ?? 0; at < end && elements.length < mostElements;) {
    count();
    const element = elementAt(bytes, at, end);
    if (!element) break;
    elements.push(element);
    at = isLast?.(element) ? end : element.offset + element.length;
  }
  return elements;
}

export const elementOf = (elements: Element[], wanted: number): Element | undefined =>
  elements.find(({ id }) => id === wanted);

/** The start of an element's content, which is all of a number or a short text. */
export function valueIn(bytes: Bytes, elements: Element[], id: number): Buffer | undefined {
  const element = elementOf(elements, id);
  return element && bytes.read(element.offset, Math.min(element.length, 256));
}

export function numberIn(bytes: Bytes, elements: Element[], id: number): number | undefined {
  const value = valueIn(bytes, elements, id);
  return value && bigEndian(value.subarray(0, 8));
}

export const stringIn = (bytes: Bytes, elements: Element[], id: number): string | undefined =>
  textIn(valueIn(bytes, elements, id));
