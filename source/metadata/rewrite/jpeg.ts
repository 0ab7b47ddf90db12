import { Failure } from '../../system/errors.js';
import { inMemory } from '../containers/bytes.js';
import {
  findSegment,
  jpegSegment,
  markers,
  segmentRoom,
  segmentsOf,
  signatures,
} from '../containers/images/jpeg.js';
import { listedPictures } from '../containers/images/multi-picture.js';
import { integerBytes } from '../exif/tiff-writer.js';
import { type Blocks, type Splice, movedBy, spliced } from './splice.js';

/** An IPTC block as the one Photoshop image resource. */
const asResource = (iptc: Buffer): Buffer =>
  Buffer.concat([
    Buffer.from('8BIM\x04\x04\0\0', 'latin1'),
    integerBytes(iptc.length, 4, false),
    iptc,
    Buffer.alloc(iptc.length % 2),
  ]);

/** Changes only these segments. The picture's own bytes, and all that follows it, stay as they are. */
export function jpegWith(file: Buffer, { exif, xmp, iptc, profile }: Blocks & { profile?: Buffer }): Buffer {
  const bytes = inMemory(file);
  const segments = segmentsOf(bytes);
  // New segments go after JFIF's and EXIF's, which must come first.
  const others = segments.find(({ marker }) => marker !== markers.app0 && marker !== markers.app1);
  const afterJfif = segments.find(({ marker }) => marker !== markers.app0);
  const splices: Splice[] = [];
  const put = (
    marker: number,
    signature: string,
    padding: string,
    block: Buffer | undefined,
    before = others,
  ): void => {
    if (!block) return;
    if (signature.length + padding.length + block.length > segmentRoom) {
      throw new Failure({ cause: 'its metadata is too full to take more', remedy: 'Export a copy instead' });
    }
    const old = findSegment(bytes, segments, marker, signature);
    const offset = ((old ?? before)?.offset ?? 6) - 4;
    splices.push({
      offset,
      length: old ? old.length + 4 : 0,
      bytes: jpegSegment(marker, signature, padding, block),
    });
  };
  put(markers.app1, signatures.exif, '\0', exif, afterJfif);
  put(markers.app1, signatures.xmp, '', xmp);
  put(markers.app2, signatures.profile, '\x01\x01', profile);
  put(markers.app13, signatures.photoshop, '', iptc && asResource(iptc));

  const result = spliced(file, splices);
  if (result.length === file.length) return result;
  for (const { offset, length, at, origin, littleEndian } of listedPictures(bytes, segments)) {
    const [position, value] =
      offset === 0
        ? [at, length && length + result.length - file.length]
        : [at + 4, movedBy(splices, offset) - movedBy(splices, origin)];
    integerBytes(value >>> 0, 4, littleEndian).copy(result, movedBy(splices, position));
  }
  return result;
}
