// Finds the JPEGs that cameras put inside their files: thumbnails, and the previews by which RAW files are shown.
import type { Size } from '../../system/settings/values.js';
import { imageTags } from '../exif/tags.js';
import { openTiff, integerOf } from '../exif/tiff.js';
import type { Format } from '../formats.js';
import { type Bytes, type ByteRange, inMemory, partOf, unlessDamaged } from './bytes.js';
import { findSegment, frameOf, isJpeg, markers, segmentsOf, signatures } from './images/jpeg.js';
import { listedPictures } from './images/multi-picture.js';
import { photometrics } from './images/tiff-layout.js';
import { picturesIn } from './images/tiff.js';
import { cr3Previews } from './iso-media/cr3.js';
import { crwPreviews } from './raw/crw.js';
import { rafPreview } from './raw/raf.js';
import { x3fPreviews } from './raw/x3f.js';

export type Embedded = ByteRange & Size;

const startOfJpeg = Buffer.of(0xff, 0xd8, 0xff);
const endOfJpeg = Buffer.of(0xff, markers.end);

/** Whole JPEGs anywhere in some bytes. This finds those in maker notes, whose layouts are many and unpublished. */
export function jpegsWithin(buffer: Buffer, origin = 0): ByteRange[] {
  const spans: ByteRange[] = [];
  let at = buffer.indexOf(startOfJpeg);
  for (let tries = 0; at >= 0 && tries < 64; tries++) {
    const rest = buffer.subarray(at);
    const plausible = /[\xc0\xc4\xdb\xe0-\xef\xfe]/.test(rest.toString('latin1', 3, 4));
    const scan = plausible ? segmentsOf(inMemory(rest.subarray(0, 100_000))).at(-1) : undefined;
    const end = scan?.marker === markers.scan ? rest.indexOf(endOfJpeg, scan.offset) + 2 : 1;
    if (end > 1) spans.push({ offset: origin + at, length: end });
    at = buffer.indexOf(startOfJpeg, at + end);
  }
  return spans;
}

/** Panasonic keeps its preview as the value of this tag. */
const panasonicPreview = 0x2e;

function listedInTiff(bytes: Bytes): ByteRange[] {
  const tiff = openTiff(bytes);
  if (!tiff) return [];
  return picturesIn(tiff).flatMap((picture) => {
    const span = (offset: number, length: number): ByteRange => ({
      offset: integerOf(tiff, picture.get(offset)) ?? 0,
      length: integerOf(tiff, picture.get(length)) ?? 0,
    });
    const inOneStrip =
      picture.get(imageTags.stripOffsets)?.count === 1 &&
      integerOf(tiff, picture.get(imageTags.photometric)) !== photometrics.linearRaw;
    return [
      span(imageTags.jpegOffset, imageTags.jpegLength),
      ...(inOneStrip ? [span(imageTags.stripOffsets, imageTags.stripLengths)] : []),
      ...[picture.get(panasonicPreview) ?? []].flat(),
    ];
  });
}

function listedInJpeg(bytes: Bytes): ByteRange[] {
  const segments = segmentsOf(bytes);
  const exif = findSegment(bytes, segments, markers.app1, signatures.exif);
  return [
    ...(exif ? jpegsWithin(bytes.read(exif.offset, exif.length), exif.offset) : []),
    ...listedPictures(bytes, segments).filter(({ isPreview }) => isPreview),
  ];
}

const finders: Partial<Record<Format, (bytes: Bytes) => ByteRange[]>> = {
  jpeg: listedInJpeg,
  cr3: cr3Previews,
  crw: crwPreviews,
  raf: (bytes) => [rafPreview(bytes)],
  x3f: x3fPreviews,
};

/** Keeps the spans that hold a whole JPEG of a kind that can be shown; sensor data is often lossless JPEG. */
function measured(bytes: Bytes, spans: ByteRange[]): Embedded[] {
  return spans.flatMap(({ offset, length }) => {
    const part = partOf(bytes, { offset, length });
    const frame =
      part.size === length && isJpeg(part.read(0, 3)) ? frameOf(part, segmentsOf(part)) : undefined;
    return frame?.width && frame.height && frame.process <= 2
      ? { offset, length, width: frame.width, height: frame.height }
      : [];
  });
}

/** How far into each end of a RAW file to search, where its directories list no preview of a useful size. */
const searchedBytes = 12_000_000;

/** All of a JPEG's start but its first byte, which Minolta and Epson write over. */
const maimedStart = Buffer.of(0xd8, 0xff, 0xdb, 0);

function searched(bytes: Bytes, origin: number): Embedded[] {
  const part = Buffer.from(bytes.read(origin, searchedBytes));
  for (let at = part.indexOf(maimedStart, 1); at > 0; at = part.indexOf(maimedStart, at + 1))
    part[at - 1] = 0xff;
  return measured(inMemory(part), jpegsWithin(part)).map((one) => ({ ...one, offset: origin + one.offset }));
}

/** The smallest first. */
export function embeddedIn(bytes: Bytes, format: Format): Embedded[] {
  const found = measured(bytes, unlessDamaged(() => (finders[format] ?? listedInTiff)(bytes)) ?? []);
  for (const origin of format === 'jpeg' ? [] : new Set([0, Math.max(0, bytes.size - searchedBytes)])) {
    if (found.some(({ width, height }) => Math.max(width, height) >= 500)) break;
    found.push(...searched(bytes, origin));
  }
  return found.sort((a, b) => a.width * a.height - b.width * b.height);
}

/** A copy that outlives the reading, with its first byte as it should be. */
export const embeddedJpeg = (bytes: Bytes, { offset, length }: ByteRange): Buffer =>
  Buffer.from(bytes.read(offset, length)).fill(0xff, 0, 1);
