// Whether a JPEG is all there.
import type { Format } from '../../formats.js';
import { type Bytes, withFile } from '../bytes.js';
import { isJpeg, markers, segmentsOf } from './jpeg.js';

const endMarker = Buffer.of(0xff, markers.end);
const pieceBytes = 1 << 16;
/** The end is looked for no further back than this. */
const searchedBytes = 200_000_000;

/** Most end with the marker. One with a clip or a maker's data after it is searched from the back. */
export function lacksEnd(bytes: Bytes): boolean {
  if (!isJpeg(bytes.read(0, 3)) || bytes.read(bytes.size - 2, 2).equals(endMarker)) return false;
  const start = segmentsOf(bytes).at(-1)?.offset ?? 0;
  for (let end = bytes.size; end > start; end -= pieceBytes) {
    const from = Math.max(start, end - pieceBytes);
    if (bytes.size - end > searchedBytes || bytes.read(from, end - from + 1).includes(endMarker))
      return false;
  }
  return true;
}

export const isCutJpeg = ({ path, format }: { path: string; format: Format }): boolean =>
  format === 'jpeg' && withFile(path, lacksEnd);
