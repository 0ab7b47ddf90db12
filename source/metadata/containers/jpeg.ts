import type { Size } from '../../system/values.js';
import { type Bytes, type Span, damaged, holdsText, partCounter } from '../bytes.js';
import type { Header } from '../header.js';
import { iptcInResources } from '../iptc.js';

export const markers = {
  app0: 0xe0,
  app1: 0xe1,
  app2: 0xe2,
  app13: 0xed,
  scan: 0xda,
  end: 0xd9,
  comment: 0xfe,
};

export const signatures = {
  exif: 'Exif\0',
  xmp: 'http://ns.adobe.com/xap/1.0/\0',
  photoshop: 'Photoshop 3.0\0',
  profile: 'ICC_PROFILE\0',
  multiPicture: 'MPF\0',
};

/** The span is the segment's content, which starts four bytes after its marker. */
export interface Segment extends Span {
  marker: number;
}

export const isJpeg = (start: Buffer): boolean => start[0] === 0xff && start[1] === 0xd8 && start[2] === 0xff;

const isFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);

/** The segments up to the first scan, which is the last one given. Stray bytes between them are passed over. */
export function segmentsOf(bytes: Bytes): Segment[] {
  const segments: Segment[] = [];
  const count = partCounter();
  for (let at = 2; ;) {
    count();
    const head = bytes.read(at, 4);
    const marker = head[1] ?? 0;
    if (head.length < 4) return segments;
    if (head[0] !== 0xff || marker === 0xff || marker < 0xc0 || (marker >= 0xd0 && marker <= markers.end)) {
      const next = bytes.read(at + 1, 1024).indexOf(0xff);
      at += next < 0 ? 1025 : next + 1;
      continue;
    }
    const length = Math.max(0, head.readUInt16BE(2) - 2);
    segments.push({ marker, offset: at + 4, length });
    if (marker === markers.scan) return segments;
    at += 4 + length;
  }
}

export const findSegment = (
  bytes: Bytes,
  segments: Segment[],
  marker: number,
  signature: string,
): Segment | undefined =>
  segments.find(
    (segment) =>
      segment.marker === marker && holdsText(bytes.read(segment.offset, signature.length), signature),
  );

export interface Frame extends Size {
  /** 0 baseline, 1 extended, 2 progressive, 3 lossless; 8 more with arithmetic coding. */
  process: number;
}

export function frameOf(bytes: Bytes, segments: Segment[]): Frame | undefined {
  const segment = segments.find(({ marker }) => isFrame(marker));
  const frame = segment && bytes.read(segment.offset, 5);
  if (!segment || frame?.length !== 5) return undefined;
  return { width: frame.readUInt16BE(3), height: frame.readUInt16BE(1), process: segment.marker & 0xf };
}

export function jpegSegment(marker: number, ...content: (Buffer | string)[]): Buffer {
  const segment = Buffer.concat([Buffer.of(0xff, marker, 0, 0), ...content.map((part) => Buffer.from(part))]);
  segment.writeUInt16BE(segment.length - 2, 2);
  return segment;
}

/** The most content that one segment holds. */
export const segmentRoom = 65_533;

/** The blocks of metadata in a JPEG, whether or not its picture is whole. */
export function jpegBlocks(
  bytes: Bytes,
  segments = segmentsOf(bytes),
): Pick<Header, 'exif' | 'xmp' | 'iptc'> {
  const blocks: Pick<Header, 'exif' | 'xmp' | 'iptc'> = {};
  for (const { marker, offset, length } of segments) {
    if (marker !== markers.app1 && marker !== markers.app13) continue;
    const content = bytes.read(offset, length);
    if (holdsText(content, signatures.exif)) blocks.exif ??= content.subarray(6);
    else if (holdsText(content, signatures.xmp)) blocks.xmp ??= content.subarray(signatures.xmp.length);
    else if (holdsText(content, signatures.photoshop)) {
      blocks.iptc ??= iptcInResources(content.subarray(signatures.photoshop.length));
    }
  }
  return blocks;
}

export function readJpeg(bytes: Bytes): Header {
  const segments = segmentsOf(bytes);
  const frame = frameOf(bytes, segments);
  const scan = segments.at(-1);
  if (!frame?.width || !frame.height || scan?.marker !== markers.scan) {
    throw damaged('the JPEG ends before its picture starts');
  }
  const { width, height, process } = frame;
  // Huffman coding needs at least one bit for each block of 8×8 pixels, and two where it is not progressive.
  const fewestBytes = process > 2 ? 0 : (width * height) / 64 / (process === 2 ? 8 : 4);
  if (bytes.size - scan.offset - scan.length <= fewestBytes) {
    throw damaged('the JPEG is cut short: most of its picture is missing');
  }
  return {
    format: 'jpeg',
    size: { width, height },
    interlaced: process === 2,
    ...jpegBlocks(bytes, segments),
  };
}
