// Tells a RAW file that is TIFF inside from a plain TIFF. One that passed for plain could be rewritten, and ruined.
import { splitExtension } from '../../../system/files/names.js';
import { imageTags } from '../../exif/tags.js';
import { type Directory, type Tiff, valueOf } from '../../exif/tiff.js';
import { type Format, formatOfName } from '../../formats.js';
import { holdsText } from '../bytes.js';
import { type TiffLayout, layoutOf, photometrics } from '../images/tiff-layout.js';

/** No more of a file's pictures than this are looked at. */
export const mostPictures = 32;

const makers: [RegExp, Format][] = [
  [/^NIKON/i, 'nef'],
  [/^SONY/i, 'arw'],
  [/^(PENTAX|RICOH|ASAHI)/i, 'pef'],
];

/** Some of these keep their sensor data where no directory lists it, so their names are believed. */
const knownByName: Format[] = ['srw', '3fr', 'fff', 'erf', 'kdc', 'dcr', 'mef', 'mos', 'iiq', 'gpr'];

/** Kodak's (262, 32867, 65000), Sony's, Epson's, Samsung's (two), Panasonic's, Nikon's and Pentax's. */
const sensorCompressions = [262, 32867, 65000, 32767, 32769, 32770, 32772, 34316, 34713, 65535];

/** From TIFF/EP: the colours of the filters over the sensor. */
const filterPattern = 0x828e;

const isSensorData = ({ photometric, compression, channels }: TiffLayout, directory?: Directory): boolean =>
  photometric === photometrics.colourFilterArray ||
  photometric === photometrics.linearRaw ||
  sensorCompressions.includes(compression) ||
  (channels === 1 && directory?.has(filterPattern) === true);

/** Phase One's own structure starts straight after the TIFF header. */
const isPhaseOne = (start: Buffer): boolean => /^(IIII.waR|MMMMRaw)/s.test(start.toString('latin1', 8));

/** Whether most of the file is more than its directories account for, even with no compression at all. */
function holdsUnlistedData(tiff: Tiff, pictures: Directory[], layouts: TiffLayout[]): boolean {
  const listed = [
    ...layouts.map(({ width, height, channels, bits }) => (width * height * channels * bits) / 8),
    ...pictures.flatMap((picture) => [...picture.values()].map(({ length }) => length)),
  ].reduce((sum, length) => sum + length, 0);
  return pictures.length < mostPictures && tiff.bytes.size > 4 * listed + 1_000_000;
}

/** For a camera's file that marks nothing as sensor data. Such data has one channel, of more than eight bits. */
function seemsRaw(tiff: Tiff, pictures: Directory[], layouts: TiffLayout[], name: string): boolean {
  const [first] = layouts;
  const isNamedAsPicture = splitExtension(name)[1] === '' || formatOfName(name) === 'tiff';
  const deepGrey = layouts.filter(({ channels, bits }) => channels === 1 && bits > 8);
  return (
    deepGrey.some(
      ({ width }) => !isNamedAsPicture || (first && !deepGrey.includes(first) && width > 2 * first.width),
    ) || holdsUnlistedData(tiff, pictures, layouts)
  );
}

export function tiffKindOf(tiff: Tiff, pictures: Directory[], name: string): Format {
  const start = tiff.bytes.read(0, 16);
  if (holdsText(start, 'CR', 8)) return 'cr2';
  if (holdsText(start, 'IIU')) return 'rw2';
  if (holdsText(start, 'IIR') || holdsText(start, 'MMOR')) return 'orf';
  const named = formatOfName(name);
  if (named && knownByName.includes(named)) return named;
  if (pictures[0]?.has(imageTags.dngVersion)) return 'dng';
  if (isPhaseOne(start)) return 'iiq';
  const maker = valueOf(tiff, pictures[0]?.get(imageTags.make))?.toString('latin1') ?? '';
  const makersOwn = makers.find(([pattern]) => pattern.test(maker))?.[1];
  if (makersOwn && makersOwn === named) return makersOwn;
  const layouts = pictures.map((picture) => layoutOf(tiff, picture));
  const isRaw =
    layouts.some((layout, index) => isSensorData(layout, pictures[index])) ||
    (maker !== '' && seemsRaw(tiff, pictures, layouts, name));
  return isRaw ? (makersOwn ?? 'raw') : 'tiff';
}
