import type { Format } from '../formats.js';
import { type Bytes, damaged, holdsText, isPastTheEnd } from './bytes.js';
import { clipContainers } from './clips/table.js';
import type { Container, Header } from './header.js';
import { isBmp, readBmp } from './images/bmp.js';
import { readGif } from './images/gif.js';
import { isJpeg, readJpeg } from './images/jpeg.js';
import { isJxl, mayBeJxl, readJxl } from './images/jxl.js';
import { pngSignature, readPng } from './images/png.js';
import { isTiff, readTiffFile } from './images/tiff.js';
import { readWebp } from './images/webp.js';
import { boxesIn } from './iso-media/boxes.js';
import { readCr3 } from './iso-media/cr3.js';
import { readHeif } from './iso-media/heif.js';
import { readCrw } from './raw/crw.js';
import { readMrw } from './raw/mrw.js';
import { readRaf } from './raw/raf.js';
import { readX3f } from './raw/x3f.js';

/** Whether an `ftyp` box names one of these brands, as its own or as one that it is compatible with. */
const branded =
  (...brands: string[]) =>
  (start: Buffer): boolean =>
    holdsText(start, 'ftyp', 4) &&
    (start.toString('latin1', 8, start.readUInt32BE()).match(/[^]{4}/g) ?? []).some((brand) =>
      brands.includes(brand),
    );

/** The first that matches reads the file. */
const containers: Container[] = [
  { matches: isJpeg, read: readJpeg },
  { matches: (start) => holdsText(start, pngSignature), read: readPng },
  { matches: (start) => holdsText(start, 'RIFF') && holdsText(start, 'WEBP', 8), read: readWebp },
  { matches: (start) => holdsText(start, 'GIF87a') || holdsText(start, 'GIF89a'), read: readGif },
  { matches: isBmp, read: readBmp },
  { matches: isJxl, read: (bytes, name) => (mayBeJxl(bytes, name) ? readJxl(bytes) : undefined) },
  { matches: isTiff, read: readTiffFile },
  { matches: (start) => holdsText(start, 'FUJIFILMCCD-RAW'), read: readRaf },
  { matches: (start) => holdsText(start, 'II') && holdsText(start, 'HEAPCCDR', 6), read: readCrw },
  { matches: (start) => holdsText(start, '\0MRM'), read: readMrw },
  { matches: (start) => holdsText(start, 'FOVb'), read: readX3f },
  { matches: branded('crx '), read: readCr3 },
  { matches: branded('avif', 'avis'), read: (bytes) => readHeif(bytes, 'avif') },
  {
    matches: branded('heic', 'heix', 'heim', 'heis', 'hevc', 'mif1', 'msf1'),
    read: (bytes) => readHeif(bytes, 'heic'),
  },
  ...clipContainers,
];

/** Knows a file by its content. `undefined` means that it is no picture or clip; a damaged one throws. */
export function readHeader(bytes: Bytes, name = ''): Header | undefined {
  const start = bytes.read(0, 64);
  try {
    return containers.find(({ matches }) => matches(start))?.read(bytes, name);
  } catch (error) {
    throw isPastTheEnd(error) ? damaged('the file is damaged or cut short') : error;
  }
}

/** For the formats that keep metadata at their end, and state their length: whether a file falls short of it. */
export function isCutShort(bytes: Bytes, format: Format): boolean {
  if (format === 'webp') return bytes.read(4, 4).readUInt32LE() + 8 > bytes.size;
  const last = format === 'avif' || format === 'heic' ? boxesIn(bytes).at(-1) : undefined;
  return last !== undefined && last.start + bytes.read(last.start, 4).readUInt32BE() > bytes.size;
}
