// A JPEG that lacks its end is shown as far as it goes. The decoder fills the rest with grey.
import { readFile } from 'node:fs/promises';
import { type Bytes, damaged, withFile } from '../../metadata/containers/bytes.js';
import { isJpeg, markers, segmentsOf } from '../../metadata/containers/images/jpeg.js';
import type { Problem } from '../../system/errors.js';
import { onDisk } from '../../system/files/names.js';
import { open, pixelsOf } from '../sharp.js';
import type { PictureSource } from './source.js';

const endMarker = Buffer.of(0xff, markers.end);
const pieceBytes = 1 << 16;
/** The end is looked for no further back than this. */
const searchedBytes = 200_000_000;

/** Most end with the marker. One with a clip or a maker's data after it is searched from the back. */
function lacksEnd(bytes: Bytes): boolean {
  if (!isJpeg(bytes.read(0, 3)) || bytes.read(bytes.size - 2, 2).equals(endMarker)) return false;
  const start = segmentsOf(bytes).at(-1)?.offset ?? 0;
  for (let end = bytes.size; end > start; end -= pieceBytes) {
    const from = Math.max(start, end - pieceBytes);
    if (bytes.size - end > searchedBytes || bytes.read(from, end - from + 1).includes(endMarker))
      return false;
  }
  return true;
}

export const isCutJpeg = ({ path, format }: PictureSource): boolean =>
  format === 'jpeg' && withFile(path, lacksEnd);

/** Throws where more than this share of the picture is the decoder's filling. */
export async function refuseIfMissing(share: number, path: string, cause: string): Promise<void> {
  const image = open(await readFile(onDisk(path)), { ignoreIcc: true });
  const { data } = await pixelsOf(image.resize(32, 32, { fit: 'fill' }));
  if (data.filter((value) => value === 128).length > data.length * share) throw damaged(cause);
}

export const cutShortWarning = (path: string): Problem => ({
  ...damaged('the JPEG is cut short, so only the part that survives is used').problem,
  path,
});
