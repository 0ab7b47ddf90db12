import type { Size } from '../../../system/settings/values.js';
import { iptcInResources } from '../../iptc.js';
import { type Bytes, type ByteRange, damaged, holdsText, partCounter, partOf, startsWith } from '../bytes.js';
import type { Header } from '../header.js';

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
export interface Segment extends ByteRange {
  marker: number;
}

export const jpegStart = '\xff\xd8\xff';

export const isJpeg = (start: Buffer): boolean => holdsText(start, jpegStart);

const isFrame = (marker: number): boolean =>
  marker >> 4 === 0xc && marker !== 0xc4 && marker !== 0xc8 && marker !== 0xcc;

const wordAt = (buffer: Buffer, at: number): number => ((buffer[at] ?? 0) << 8) | (buffer[at + 1] ?? 0);

/** The segments up to the first scan, which is the last one given. Stray bytes between them are passed over. */
export function segmentsOf(bytes: Bytes): Segment[] {
  const segments: Segment[] = [];
  const count = partCounter();
  for (let at = 2; ;) {
    count();
    const { buffer, start, end } = bytes.peek(at, 4);
    if (end - start < 4) return segments;
    const marker = buffer[start + 1] ?? 0;
    if (
      buffer[start] !== 0xff ||
      marker === 0xff ||
      marker < 0xc0 ||
      (marker >= 0xd0 && marker <= markers.end)
    ) {
      const next = bytes.read(at + 1, 1024).indexOf(0xff);
      at += next < 0 ? 1025 : next + 1;
      continue;
    }
    const length = Math.max(0, wordAt(buffer, start + 2) - 2);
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
      segment.marker === marker && startsWith(bytes.peek(segment.offset, signature.length), signature),
  );

export interface JpegFrame extends Size {
  /** 0 baseline, 1 extended, 2 progressive, 3 lossless; 8 more with arithmetic coding. */
  process: number;
}

export function frameOf(bytes: Bytes, segments: Segment[]): JpegFrame | undefined {
  const segment = segments.find(({ marker }) => isFrame(marker));
  if (!segment) return undefined;
  const { buffer, start, end } = bytes.peek(segment.offset, 5);
  if (end - start < 5) return undefined;
  return {
    width: wordAt(buffer, start + 3),
    height: wordAt(buffer, start + 1),
    process: segment.marker & 0xf,
  };
}

export function jpegSegment(marker: number, ...content: (Buffer | string)[]): Buffer {
  const segment = Buffer.concat([Buffer.of(0xff, marker, 0, 0), ...content.map((part) => Buffer.from(part))]);
  segment.writeUInt16BE(segment.length - 2, 2);
  return segment;
}

/** The most content that one segment holds. */
export const segmentRoom = 65_533;

type Blocks = Pick<Header, 'exif' | 'xmp' | 'iptc'>;

function blocksIn(bytes: Bytes, segments: Segment[]): Omit<Blocks, 'exif'> & { exif?: Bytes } {
  let exif, xmp, iptc;
  for (const { marker, offset, length } of segments) {
    if (marker !== markers.app1 && marker !== markers.app13) continue;
    const start = bytes.peek(offset, Math.min(length, 32));
    const after = (skipped: number): Buffer => bytes.read(offset + skipped, length - skipped);
    if (startsWith(start, signatures.exif))
      exif ??= partOf(bytes, { offset: offset + 6, length: length - 6 });
    else if (startsWith(start, signatures.xmp)) xmp ??= after(signatures.xmp.length);
    else if (startsWith(start, signatures.photoshop))
      iptc ??= iptcInResources(after(signatures.photoshop.length));
  }
  return { exif, xmp, iptc };
}

const whole = (exif: Bytes | undefined): Buffer | undefined => exif?.read(0, exif.size);

/** The blocks of metadata in a JPEG, whether or not its picture is whole. */
export function jpegBlocks(bytes: Bytes, segments = segmentsOf(bytes)): Blocks {
  const blocks = blocksIn(bytes, segments);
  return { ...blocks, exif: whole(blocks.exif) };
}

/** Leaves the EXIF block in the file. Most of it is a maker note and a thumbnail, which dating a photo never reads. */
export function skimJpeg(bytes: Bytes): [Header, exif: Bytes | undefined] {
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
  const { exif, xmp, iptc } = blocksIn(bytes, segments);
  return [{ format: 'jpeg', size: { width, height }, interlaced: process === 2, xmp, iptc }, exif];
}

export function readJpeg(bytes: Bytes): Header {
  const [header, exif] = skimJpeg(bytes);
  return { ...header, exif: whole(exif) };
}
