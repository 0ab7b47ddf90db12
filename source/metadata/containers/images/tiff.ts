// TIFF files, and the RAW formats that are TIFF inside: DNG, CR2, NEF, ARW, ORF, RW2 and PEF.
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
import { type Format, formatOfName } from '../../formats.js';
import { iptcInResources } from '../../iptc.js';
import { type Bytes, damaged, holdsText } from '../bytes.js';
import type { Header } from '../header.js';

export const isTiff = (start: Buffer): boolean =>
  /^(II[*+U]\0|MM\0[*+]|IIR[OS]|MMOR)/.test(start.toString('latin1', 0, 4));

/** The chain of directories and those that hang below them: one for each picture in the file. */
export function picturesIn(tiff: Tiff): Directory[] {
  const offsets = new Set([tiff.first]);
  const directories: Directory[] = [];
  for (const offset of offsets) {
    const directory = directoryAt(tiff, offset);
    if (directories.push(directory) === 32) break;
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

const sensorPhotometrics = [32803, 34892];
const makers: [RegExp, Format][] = [
  [/^NIKON/i, 'nef'],
  [/^SONY/i, 'arw'],
  [/^(PENTAX|RICOH|ASAHI)/i, 'pef'],
];

/** `undefined` for the RAW file of a maker that is not known here, which must not pass for a plain TIFF. */
function formatOf(tiff: Tiff, pictures: Directory[], name: string): Format | undefined {
  const start = tiff.bytes.read(0, 10);
  if (holdsText(start, 'CR', 8)) return 'cr2';
  if (holdsText(start, 'IIU')) return 'rw2';
  if (holdsText(start, 'IIR') || holdsText(start, 'MMOR')) return 'orf';
  if (pictures[0]?.has(imageTags.dngVersion)) return 'dng';
  const maker = valueOf(tiff, pictures[0]?.get(imageTags.make))?.toString('latin1') ?? '';
  const raw = makers.find(([pattern]) => pattern.test(maker))?.[1];
  const fromSensor = pictures.some((picture) =>
    sensorPhotometrics.includes(integerOf(tiff, picture.get(imageTags.photometric)) ?? 0),
  );
  return fromSensor || (raw && raw === formatOfName(name)) ? raw : 'tiff';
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
  return format === 'cr2' ? (stated ?? sizes[0]) : (sizes[0] ?? stated);
}

export function readTiffFile(bytes: Bytes, name: string): Header | undefined {
  const tiff = openTiff(bytes);
  const pictures = tiff ? picturesIn(tiff) : [];
  const first = pictures[0];
  if (!tiff || !first?.size) throw damaged('the file is cut short: its list of contents is missing');
  const format = formatOf(tiff, pictures, name);
  if (!format) return undefined;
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
