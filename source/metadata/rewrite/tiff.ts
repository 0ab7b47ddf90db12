import { inMemory } from '../containers/bytes.js';
import { describingFields } from '../containers/images/tiff.js';
import { imageTags } from '../exif/tags.js';
import { type TiffField, swapped, withDirectories } from '../exif/tiff-writer.js';
import { openTiff, types } from '../exif/tiff.js';
import type { Blocks } from './splice.js';

/** For a TIFF file that has no metadata yet. Its EXIF is not a block apart, so the fields are copied across. */
export function tiffWith(file: Buffer, { exif, xmp, iptc }: Blocks): Buffer {
  const littleEndian = file[0] === 0x49;
  const source = exif && openTiff(inMemory(exif));
  const { image = [], photo = [], gps = [] } = source ? describingFields(source) : {};
  const fitted = (fields: TiffField[]): TiffField[] =>
    source?.littleEndian === littleEndian ? fields : fields.map(swapped);
  const block = (tag: number, type: number, value: Buffer | undefined): TiffField[] =>
    value ? [{ tag, type, count: value.length, value }] : [];
  const blocks = [...block(imageTags.xmp, types.byte, xmp), ...block(imageTags.iptc, types.undefined, iptc)];
  return withDirectories(
    file,
    { image: [...fitted(image), ...blocks], photo: fitted(photo), gps: fitted(gps) },
    littleEndian,
  );
}
