import { inMemory } from '../bytes.js';
import { describingFields } from '../containers/tiff-file.js';
import { imageTags } from '../tags.js';
import { openTiff, types } from '../tiff.js';
import { type Field, swapped, withDirectories } from '../tiff-writer.js';
import type { Blocks } from './splice.js';

/** For a TIFF file that has no metadata yet. Its EXIF is not a block apart, so the fields are copied across. */
export function tiffWith(file: Buffer, { exif, xmp, iptc }: Blocks): Buffer {
  const littleEndian = file[0] === 0x49;
  const source = exif && openTiff(inMemory(exif));
  const { image = [], photo = [], gps = [] } = source ? describingFields(source) : {};
  const fitted = (fields: Field[]): Field[] =>
    source?.littleEndian === littleEndian ? fields : fields.map(swapped);
  const block = (tag: number, type: number, value: Buffer | undefined): Field[] =>
    value ? [{ tag, type, count: value.length, value }] : [];
  const blocks = [...block(imageTags.xmp, types.byte, xmp), ...block(imageTags.iptc, types.undefined, iptc)];
  return withDirectories(
    file,
    { image: [...fitted(image), ...blocks], photo: fitted(photo), gps: fitted(gps) },
    littleEndian,
  );
}
