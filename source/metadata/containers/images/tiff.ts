// TIFF files, and the RAW formats that are TIFF inside, which most are.
import type { Size } from '../../../system/settings/values.js';
import { imageTags, photoTags } from '../../exif/tags.js';
import { type TiffFields, buildExif, fieldsOf } from '../../exif/tiff-writer.js';
import {
  type Directory,
  type Tiff,
  directoryAt,
  nextDirectory,
  openTiff,
  valueOf,
  integerOf,
  integersOf,
} from '../../exif/tiff.js';
import type { Format } from '../../formats.js';
import { iptcInResources } from '../../iptc.js';
import { type Bytes, damaged } from '../bytes.js';
import type { Header } from '../header.js';
import { mostPictures, tiffKindOf } from '../raw/tiff-kinds.js';

export const isTiff = (start: Buffer): boolean =>
  /^(II[*+U]\0|MM\0[*+]|IIR[OS]|MMOR)/.test(start.toString('latin1', 0, 4));

/** The chain of directories and those that hang below them: one for each picture in the file. */
export function picturesIn(tiff: Tiff): Directory[] {
  const offsets = new Set([tiff.first]);
  const directories: Directory[] = [];
  for (const offset of offsets) {
    const directory = directoryAt(tiff, offset);
    if (directories.push(directory) === mostPictures) break;
    for (const below of integersOf(tiff, directory.get(imageTags.subDirectories))) offsets.add(below);
    offsets.add(nextDirectory(tiff, offset) ?? tiff.first);
  }
  return directories;
}

const describingNames = [
  'description',
  'make',
  'model',
  'orientation',
  'software',
  'modified',
  'artist',
  'copyright',
  'rating',
  'ratingPercent',
  'windowsTitle',
  'windowsAuthor',
  'windowsKeywords',
  'note',
] as const;
const describing = new Set([...describingNames.map((name) => imageTags[name]), photoTags.original]);

/** Whether a tag of the first directory tells of the photo, and not of how its pixels are stored. */
export const describesPhoto = (tag: number): boolean => describing.has(tag);

/** Whether a tag of the EXIF directory holds its whole value, with no offset in it that a move would break. */
export const isMovable = (tag: number): boolean =>
  tag !== photoTags.makerNote && tag !== photoTags.interoperability;

/** The fields that tell of the photo, ready for a block of their own. */
export function describingFields(tiff: Tiff, first = directoryAt(tiff, tiff.first)): Required<TiffFields> {
  const below = (tag: number): Directory => directoryAt(tiff, integerOf(tiff, first.get(tag)));
  return {
    image: fieldsOf(tiff, first, describesPhoto),
    photo: fieldsOf(tiff, below(imageTags.photo), isMovable),
    gps: fieldsOf(tiff, below(imageTags.gps), () => true),
  };
}

export function sizeIn(tiff: Tiff, directory: Directory, tags: Size = imageTags): Size | undefined {
  const width = integerOf(tiff, directory.get(tags.width));
  const height = integerOf(tiff, directory.get(tags.height));
  return width && height ? { width, height } : undefined;
}

function fullFrame(tiff: Tiff, format: Format, pictures: Directory[], first: Directory): Size | undefined {
  if (format === 'tiff') return sizeIn(tiff, first);
  if (format === 'rw2') {
    const [top = 0, left = 0, bottom = 0, right = 0] = [4, 5, 6, 7].map((tag) =>
      integerOf(tiff, first.get(tag)),
    );
    return right > left && bottom > top ? { width: right - left, height: bottom - top } : undefined;
  }
  const stated = sizeIn(tiff, directoryAt(tiff, integerOf(tiff, first.get(imageTags.photo))), photoTags);
  const sizes = pictures.flatMap((picture) => sizeIn(tiff, picture) ?? []).sort((a, b) => b.width - a.width);
  // Canon's directories give the size of a preview, or of the sensor with its masked border.
  if (format === 'cr2') return stated ?? sizes[0];
  // Some makers list only a preview.
  return stated && stated.width > 2 * (sizes[0]?.width ?? 0) ? stated : sizes[0];
}

export function readTiffFile(bytes: Bytes, name: string): Header {
  const tiff = openTiff(bytes);
  const pictures = tiff ? picturesIn(tiff) : [];
  const first = pictures[0];
  if (!tiff || !first?.size) throw damaged('the file is cut short: its list of contents is missing');
  const format = tiffKindOf(tiff, pictures, name);
  const resources = valueOf(tiff, first.get(imageTags.photoshop));
  return {
    format,
    size: fullFrame(tiff, format, pictures, first),
    paged: format === 'tiff' && nextDirectory(tiff, tiff.first) !== undefined,
    exif: buildExif(describingFields(tiff, first), tiff.littleEndian),
    xmp: valueOf(tiff, first.get(imageTags.xmp)),
    iptc: valueOf(tiff, first.get(imageTags.iptc)) ?? (resources && iptcInResources(resources)),
  };
}
