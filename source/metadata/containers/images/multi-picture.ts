// The Multi-Picture Format (CIPA DC-007): a JPEG's list of the pictures that follow it, such as a gain map.
import { directoryAt, openTiff, valueOf, integerAt } from '../../exif/tiff.js';
import { type Bytes, type ByteRange, partOf } from '../bytes.js';
import { type Segment, findSegment, markers, signatures } from './jpeg.js';

/** The span of the first picture, which is the file's own, starts at 0. */
export interface ListedPicture extends ByteRange {
  isPreview: boolean;
  /** Where its length is written; its offset follows, counted from `origin`. */
  at: number;
  origin: number;
  littleEndian: boolean;
}

const listTag = 0xb002;

export function listedPictures(bytes: Bytes, segments: Segment[]): ListedPicture[] {
  const segment = findSegment(bytes, segments, markers.app2, signatures.multiPicture);
  if (!segment) return [];
  const origin = segment.offset + signatures.multiPicture.length;
  const tiff = openTiff(
    partOf(bytes, { offset: origin, length: segment.length - signatures.multiPicture.length }),
  );
  const entry = tiff && directoryAt(tiff, tiff.first).get(listTag);
  const list = tiff && valueOf(tiff, entry);
  if (!entry || !list) return [];
  return Array.from({ length: Math.min(list.length >> 4, 64) }, (_, index) => {
    const [kind = 0, length = 0, offset = 0] = [0, 4, 8].map((at) =>
      integerAt(tiff, list, index * 16 + at, 4),
    );
    const at = origin + entry.offset + index * 16 + 4;
    const isPreview = ((kind >> 16) & 0xff) === 1;
    return {
      offset: offset && origin + offset,
      length,
      isPreview,
      at,
      origin,
      littleEndian: tiff.littleEndian,
    };
  });
}
