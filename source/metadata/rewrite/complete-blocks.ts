// Adds to the metadata of a new picture what the EXIF and XMP standards require of its format.
import type { Size } from '../../system/settings/values.js';
import { inMemory } from '../containers/bytes.js';
import { gpsTags, imageTags, layoutTags, photoTags } from '../exif/tags.js';
import { type TiffField, buildExif, fieldsOf, integerBytes, numberField } from '../exif/tiff-writer.js';
import { directoryAt, integerOf, openTiff, types } from '../exif/tiff.js';
import type { Format } from '../formats.js';
import type { Blocks } from './splice.js';

const bytesField = (tag: number, text: string): TiffField => ({
  tag,
  type: types.undefined,
  count: text.length,
  value: Buffer.from(text, 'latin1'),
});

const [inches, centred, usualDensity] = [2, 1, 72];

/** Those that it has already stay. */
const including = (fields: TiffField[], more: TiffField[]): TiffField[] => [
  ...fields,
  ...more.filter(({ tag }) => !fields.some((field) => field.tag === tag)),
];

function completeExif(block: Buffer, format: Format, size: Size, isMeasured: boolean): Buffer {
  const tiff = openTiff(inMemory(block));
  if (!tiff) return block;
  const { littleEndian } = tiff;
  const first = directoryAt(tiff, tiff.first);
  const below = (tag: number): TiffField[] =>
    fieldsOf(tiff, directoryAt(tiff, integerOf(tiff, first.get(tag))), () => true);
  const density = Buffer.concat([usualDensity, 1].map((part) => integerBytes(part, 4, littleEndian)));
  const ofJpeg = (fields: TiffField[]): TiffField[] => (format === 'jpeg' ? fields : []);
  const image = including(
    fieldsOf(tiff, first, (tag) => tag !== imageTags.photo && tag !== imageTags.gps),
    ofJpeg([
      ...[layoutTags.xResolution, layoutTags.yResolution].map((tag) => ({
        tag,
        type: types.rational,
        count: 1,
        value: density,
      })),
      numberField(layoutTags.resolutionUnit, 'short', inches, littleEndian),
      numberField(layoutTags.chromaPosition, 'short', centred, littleEndian),
    ]),
  );
  const photo = including(below(imageTags.photo), [
    bytesField(photoTags.flashpixVersion, '0100'),
    ...ofJpeg([
      bytesField(photoTags.components, '\x01\x02\x03\0'),
      numberField(photoTags.width, 'long', size.width, littleEndian),
      numberField(photoTags.height, 'long', size.height, littleEndian),
    ]),
  ]);
  const gps = below(imageTags.gps);
  // ExifTool wants a TIFF to say how its location was found.
  const method = bytesField(gpsTags.method, `ASCII\0\0\0${isMeasured ? 'GPS' : 'MANUAL'}`);
  return buildExif(
    { image, photo, gps: format === 'tiff' && gps.length > 0 ? including(gps, [method]) : gps },
    littleEndian,
  );
}

const wrapped = (xmp: Buffer): Buffer =>
  xmp.includes('<?xpacket')
    ? xmp
    : Buffer.from(
        `<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>\n${xmp.toString().trim()}\n<?xpacket end="w"?>`,
      );

/** `isMeasured` says that the location is the camera's own. The EXIF block must have no maker note, since it is laid out anew. */
export const completeBlocks = (
  { exif, xmp, iptc }: Blocks,
  format: Format,
  size: Size,
  isMeasured: boolean,
): Blocks => ({
  exif: exif && completeExif(exif, format, size, isMeasured),
  xmp: xmp && wrapped(xmp),
  iptc,
});
