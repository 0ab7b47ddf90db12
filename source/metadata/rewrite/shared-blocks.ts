// The metadata of a copy that is to be shared. It is built from a list of what may go, so nothing else can leak.
import { inMemory } from '../containers/bytes.js';
import { describingFields } from '../containers/images/tiff.js';
import { isGuess } from '../dates/sources.js';
import { gpsTags, imageTags, photoTags } from '../exif/tags.js';
import { type TiffField, buildExif, numberField, textField, integerBytes } from '../exif/tiff-writer.js';
import { openTiff, types } from '../exif/tiff.js';
import type { Facts, Location } from '../facts/facts.js';
import { propertiesOf } from '../xmp/labels.js';
import { xmpDate, xmpPacket } from '../xmp/write.js';
import type { Blocks } from './splice.js';

const keptOfImage = [imageTags.make, imageTags.model, imageTags.artist, imageTags.copyright];
const keptOfPhoto = [
  photoTags.exposure,
  photoTags.aperture,
  photoTags.iso,
  photoTags.focalLength,
  photoTags.lens,
];

function gpsFields({ latitude, longitude }: Location, littleEndian: boolean): TiffField[] {
  const angle = (tag: number, degrees: number): TiffField => {
    const total = Math.round(Math.abs(degrees) * 36e6);
    const parts = [Math.floor(total / 36e6), 1, Math.floor(total / 6e5) % 60, 1, total % 6e5, 1e4];
    return {
      tag,
      type: types.rational,
      count: 3,
      value: Buffer.concat(parts.map((part) => integerBytes(part, 4, littleEndian))),
    };
  };
  return [
    { tag: gpsTags.version, type: types.byte, count: 4, value: Buffer.of(2, 3, 0, 0) },
    textField(gpsTags.north, latitude < 0 ? 'S' : 'N'),
    angle(gpsTags.latitude, latitude),
    textField(gpsTags.east, longitude < 0 ? 'W' : 'E'),
    angle(gpsTags.longitude, longitude),
  ];
}

/** `exif` is the original's block. A guessed date is not written, since it would then pass for a known one. */
export function sharedBlocks(facts: Facts, exif: Buffer | undefined, located: boolean): Blocks {
  const tiff = exif && openTiff(inMemory(exif));
  const littleEndian = tiff?.littleEndian ?? true;
  const { image = [], photo = [] } = tiff ? describingFields(tiff) : {};
  const dated = !isGuess(facts);
  // EXIF has no way to say that only the year is known; XMP has.
  const date = dated && !facts.precision ? facts.taken.replaceAll('-', ':').replace('T', ' ') : undefined;
  const fields = {
    image: image.filter(({ tag }) => keptOfImage.includes(tag)),
    photo: [
      ...photo.filter(({ tag }) => keptOfPhoto.includes(tag)),
      { tag: photoTags.version, type: types.undefined, count: 4, value: Buffer.from('0232') },
      numberField(photoTags.colourSpace, 'short', 1, littleEndian),
      ...(date ? [textField(photoTags.original, date), textField(photoTags.digitised, date)] : []),
      ...(date && facts.offset ? [textField(photoTags.originalOffset, facts.offset)] : []),
    ],
    gps: located && facts.location ? gpsFields(facts.location, littleEndian) : [],
  };
  const xmp = xmpPacket({
    'photoshop:DateCreated': dated && !date ? xmpDate(facts) : undefined,
    'xmp:Rating': facts.rating ? String(facts.rating) : undefined,
    'xmp:Label': facts.label ? propertiesOf({ label: facts.label.slice(0, 200) })['xmp:Label'] : undefined,
    'dc:subject': facts.tags.length > 0 ? facts.tags.slice(0, 200) : undefined,
    'dc:title': facts.title?.slice(0, 2000),
    'dc:description': facts.caption?.slice(0, 8000),
  });
  return { exif: buildExif(fields, littleEndian), xmp: xmp === undefined ? undefined : Buffer.from(xmp) };
}
