// Pictures of rarer kinds, laid out by their specifications. Each shows `quarters()`.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { be16, be32, bytesOf, exifSegment, jpegWith, le16, le32, tiff } from '../../../fixtures/exif.js';
import { folderWith } from '../folders.js';
import { picture, quarters } from '../pictures.js';

export const box = (type, ...content) => bytesOf(be32(bytesOf(...content).length + 8), type, ...content);

/** What a program writes as `out`, given some files. */
export async function madeBy(command, files, out) {
  const [program, ...words] = command.split(' ');
  const folder = await folderWith(files);
  execFileSync(program, [...words, out], { cwd: folder, stdio: 'ignore' });
  return readFileSync(join(folder, out));
}

const [width, height] = [24, 16];
const colours = [
  [220, 40, 40],
  [40, 180, 60],
  [40, 70, 220],
  [235, 210, 50],
];
/** Which quarter each pixel is in, row by row. */
const rows = Array.from({ length: height }, (_, y) =>
  Array.from({ length: width }, (_, x) => (y < height / 2 ? 0 : 2) + (x < width / 2 ? 0 : 1)),
);

/** A 24×16 TIFF in one strip. `pixel` gives the bytes for a quarter, from its colour and its number. */
export function tiffOf(tags, pixel, { deflate } = {}) {
  const plain = bytesOf(rows.flat().map((quarter) => Buffer.from(pixel(colours[quarter], quarter))));
  const data = deflate ? deflateSync(plain) : plain;
  const layout = { 0x100: width, 0x101: height, 0x102: 8, 0x103: deflate ? 8 : 1, 0x106: 2, 0x115: 3 };
  return tiff({ ...layout, 0x111: { at: data }, 0x117: data.length, ...tags });
}

export const linear = (level) => ((level / 255 + 0.055) / 1.055) ** 2.4;
export const floats = (Type, values) => Buffer.from(new Type(values).buffer);

/** The one-pixel samples for the four quarters, as CIE Lab under D50. */
export const labColours = [
  [49.3, 67.7, 47.3],
  [64.5, -55.3, 48],
  [37.2, 33.7, -80],
  [84.4, -2.5, 75.2],
];

/** `header` is the header's length: 12 for OS/2's first, and 16 to 64 for its second. */
export function os2Bitmap({ header, bits, runs, inArray }) {
  const blueFirst = (quarter) => colours[quarter].toReversed();
  const pixel = (quarter) => (bits === 24 ? blueFirst(quarter) : [bits === 4 ? quarter * 17 : quarter]);
  const plain = (row) => row.filter((_, x) => bits !== 4 || x % 2 === 0).flatMap(pixel);
  // A run for the left half, and the right half as it is.
  const coded = (row) => [width / 2, ...pixel(row[0]), 0, width / 2, ...plain(row.slice(width / 2)), 0, 0];
  const data = Buffer.from(rows.toReversed().flatMap(runs ? coded : plain));
  const compression = runs ? { 4: 2, 8: 1, 24: 4 }[bits] : 0;
  const fields =
    header === 12
      ? bytesOf(le32(12), [width, height, 1, bits].map(le16))
      : Buffer.concat(
          [bytesOf([header, width, height].map(le32), le16(1), le16(bits), le32(compression))],
          header,
        );
  const entries = colours.flatMap((_, quarter) => [...blueFirst(quarter), ...(header === 12 ? [] : [0])]);
  const palette = Buffer.from(bits === 24 ? [] : entries);
  const array = inArray ? 'BA'.padEnd(14, '\0') : '';
  const start = array.length + 14 + header + palette.length;
  return bytesOf(array, 'BM', [start + data.length, 0, start].map(le32), fields, palette, data);
}

/** The header of a bare JPEG XL of 96×64 pixels, with no picture after it. */
export function jxlCodestream(orientation) {
  // prettier-ignore
  const fields = [[1, 1], [7, 5], [4, 3], [0, 1], [1, 1], [orientation - 1, 3], [0, 32]];
  const bits = fields.flatMap(([value, count]) =>
    Array.from({ length: count }, (_, bit) => (value >>> bit) & 1),
  );
  const bytes = Buffer.alloc(Math.ceil(bits.length / 8));
  for (const [at, bit] of bits.entries()) bytes[at >> 3] |= bit << (at & 7);
  return bytesOf('\xff\x0a', bytes);
}

export const jxlInBoxes = (...boxes) =>
  bytesOf(box('JXL ', '\r\n\x87\n'), box('ftyp', 'jxl \0\0\0\0jxl '), boxes);

/** An AVIF sequence of one frame, with no still picture. */
export async function avifSequence() {
  const still = await picture({ format: 'avif', width: 96, height: 64 });
  const boxOf = (type) => {
    const at = still.indexOf(type) - 4;
    return still.subarray(at, at + still.readUInt32BE(at));
  };
  const frame = boxOf('mdat');
  const start = box('ftyp', 'avis\0\0\0\0avismsf1');
  const table = box(
    'stbl',
    box(
      'stsd',
      be32(0),
      be32(1),
      box('av01', '\0'.repeat(24), be16(96), be16(64), '\0'.repeat(50), boxOf('av1C')),
    ),
    box('stsz', [0, 0, 1, frame.length - 8].map(be32)),
    box('stco', [0, 1, start.length + 8].map(be32)),
  );
  const handler = box('hdlr', '\0'.repeat(8), 'pict', '\0'.repeat(13));
  return bytesOf(start, frame, box('moov', box('trak', box('mdia', handler, box('minf', table)))));
}

const shot = (make) => ({ 0x10f: make, 0x112: 6, 0x8769: { below: { 0x9003: '2019:06:01 12:00:00' } } });
const sensor = (tags) => ({
  0x100: 1800,
  0x101: 1200,
  0x102: 12,
  0x111: { at: Buffer.alloc(64) },
  0x117: 64,
  ...tags,
});
const listed = (jpeg) => ({ 0x201: { at: jpeg }, 0x202: jpeg.length });
const maimed = (jpeg) => Buffer.from(jpeg).fill(2, 0, 1);
const withPlainPreview = (tags) => tiffOf(tags, (colour) => colour);

/** RAW files by name. Each was taken at noon on 1 June 2019, and is to be turned a quarter clockwise. */
export async function otherRaws() {
  const jpeg = await quarters().jpeg().toBuffer();
  const minolta = tiff(
    { ...shot('Minolta'), 0x8769: { below: { 0x9003: '2019:06:01 12:00:00', 0x927c: maimed(jpeg) } } },
    { start: 'MM\0*' },
  );
  const blocks = bytesOf(
    '\0PRD',
    be32(16),
    '27660001',
    [1208, 1808, 1200, 1800].map(be16),
    '\0TTW',
    be32(minolta.length),
    minolta,
  );
  const sigma = bytesOf('SECi'.padEnd(28, '\0'), jpegWith(jpeg, exifSegment(shot('SIGMA'))));
  return {
    'samsung.srw': tiff({
      ...shot('SAMSUNG'),
      0x14a: { below: { ...listed(jpeg), next: sensor({ 0x103: 32_770 }) } },
    }),
    'hasselblad.3fr': withPlainPreview({
      ...shot('Hasselblad'),
      0x14a: { below: sensor({ 0x106: 32_803 }) },
    }),
    'epson.erf': tiff({ ...shot('SEIKO EPSON'), ...sensor(), 0x927c: maimed(jpeg) }),
    'leaf.mos': withPlainPreview(shot()),
    'minolta.mrw': bytesOf('\0MRM', be32(blocks.length), blocks),
    'sigma.x3f': bytesOf(
      'FOVb\x03\0\x02\0'.padEnd(28, '\0'),
      [1800, 1200, 90].map(le32),
      sigma,
      'SECd',
      [0, 1, 40, sigma.length].map(le32),
      'IMA2',
      le32(40 + sigma.length),
    ),
    'filters.new': tiff({ ...shot('Acme'), ...listed(jpeg), 0x14a: { below: sensor({ 0x106: 32_803 }) } }),
    'grey.new': tiff({ ...shot('Acme'), ...sensor({ 0x106: 1 }), next: listed(jpeg) }),
    'kodak.tif': withPlainPreview({ ...shot('Kodak'), 0x14a: { below: sensor({ 0x106: 1 }) } }),
    'unlisted.tif': Buffer.concat([withPlainPreview(shot('Canon')), Buffer.alloc(1_100_000)]),
  };
}

/** A little-endian directory that will lie at `start`. Its values are text, or lists of 16-bit numbers. */
function directoryAt(start, tags) {
  const entries = Object.entries(tags);
  let end = start + 6 + 12 * entries.length;
  const values = entries.map(([, value]) =>
    typeof value === 'string' ? bytesOf(value, '\0') : bytesOf(value.map(le16)),
  );
  const table = entries.map(([tag, value], index) => {
    const { length } = values[index];
    const [type, count] = typeof value === 'string' ? [2, length] : [3, length / 2];
    const place = length > 4 ? le32(end) : Buffer.concat([values[index]], 4);
    end += length;
    return bytesOf(le16(+tag), le16(type), le32(count), place);
  });
  return bytesOf(le16(entries.length), table, le32(0), values);
}

/** An EXIF block whose maker note is made for the place where it comes to lie. */
function withNote(make, noteAt, options) {
  const block = (note) =>
    tiff({ 0x10f: make, 0x100: 1800, 0x101: 1200, 0x8769: { below: { 0x927c: note } } }, options);
  const blank = Buffer.alloc(noteAt(0).length, 0xaa);
  return block(noteAt(block(blank).indexOf(blank)));
}

/** `movedFrom` is where the note lay before an editor moved it. */
export const canonExif = (tags, { movedFrom, ...options } = {}) =>
  withNote(
    'Canon',
    (at) => bytesOf(directoryAt(movedFrom ?? at, tags), movedFrom ? ['II*\0', le32(movedFrom)] : ''),
    options,
  );

export const olympusExif = (signature, equipment) =>
  withNote('OLYMPUS', (at) => {
    const start = (signature.startsWith('OLYMP\0') ? at : 0) + signature.length + 18;
    return bytesOf(
      signature,
      [1, 0x2010, 13].map(le16),
      [1, start, 0].map(le32),
      directoryAt(start, equipment),
    );
  });
