// Files in the formats that sharp can't write, laid out by their specifications around a drawn picture.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  be16,
  be32,
  bytesOf,
  exifSegment,
  jpegWith,
  le16,
  le32,
  segment,
  tiff,
} from '../../../fixtures/exif.js';
import { folderWith } from '../folders.js';
import { picture, quarters } from '../pictures.js';

export { exifSegment, jpegWith, segment };

/** `{ 55: '20190601' }`: IPTC's datasets by number. */
export function iptcSegment(datasets) {
  const records = bytesOf(
    Object.entries(datasets).flatMap(([number, values]) =>
      [values].flat().map((text) => bytesOf([Buffer.of(0x1c, 2, +number)], be16(text.length), text)),
    ),
  );
  return segment(
    0xed,
    'Photoshop 3.0\0',
    '8BIM\x04\x04\0\0',
    be32(records.length),
    records,
    '\0'.repeat(records.length % 2),
  );
}

const box = (type, ...content) => bytesOf(be32(bytesOf(...content).length + 8), type, ...content);
const uuid = (hex, ...content) => box('uuid', Buffer.from(hex, 'hex'), ...content);

const sensor = { width: 1800, height: 1200 };

const described = ({ make, orientation, taken }, photo = {}) => ({
  0x10f: make,
  0x110: 'Test body',
  0x112: orientation,
  0x8769: { below: { 0x9003: taken, ...photo } },
});
const listed = (jpeg) => ({ 0x201: { at: jpeg }, 0x202: jpeg.length });
const inStrip = (jpeg) => ({ 0x103: 6, 0x111: { at: jpeg }, 0x117: jpeg.length });
const sensorData = {
  0x100: sensor.width,
  0x101: sensor.height,
  0x106: 32_803,
  0x111: { at: Buffer.alloc(64) },
  0x117: 64,
};
const stated = { 0xa002: sensor.width, 0xa003: sensor.height };

function ciffHeap(records) {
  let offset = 0;
  const table = records.map(([type, data]) =>
    bytesOf(le16(type), le32(data.length), le32((offset += data.length) - data.length)),
  );
  return bytesOf(
    records.map(([, data]) => data),
    le16(records.length),
    table,
    le32(offset),
  );
}

/** Where each maker puts the large preview, and a small one that must lose to it. */
const layouts = {
  dng: (shot, large, small) =>
    tiff({
      ...described({ ...shot, make: 'Leica' }),
      ...inStrip(small),
      0xc612: Buffer.of(1, 4, 0, 0),
      0x14a: { below: { ...sensorData, next: inStrip(large) } },
    }),
  nef: (shot, large, small) =>
    tiff(
      {
        ...described({ ...shot, make: 'NIKON CORPORATION' }),
        ...listed(small),
        0x14a: { below: { ...listed(large), next: sensorData } },
      },
      { start: 'MM\0*' },
    ),
  arw: (shot, large, small) =>
    tiff({
      ...described({ ...shot, make: 'SONY' }),
      ...listed(large),
      0x14a: { below: sensorData },
      next: listed(small),
    }),
  pef: (shot, large, small) =>
    tiff(
      {
        ...described({ ...shot, make: 'PENTAX' }),
        ...sensorData,
        next: { ...listed(small), next: listed(large) },
      },
      { start: 'MM\0*' },
    ),
  cr2: (shot, large, small) =>
    tiff(
      { ...described({ ...shot, make: 'Canon' }, stated), ...inStrip(large), next: listed(small) },
      { extra: 'CR\x02\0\0\0\0\0' },
    ),
  orf: (shot, large, small) =>
    tiff(
      {
        ...described({ ...shot, make: 'OLYMPUS' }, { 0x927c: bytesOf('OLYMPUS\0II\x03\0', small, large) }),
        ...sensorData,
        0x106: 1,
      },
      { start: 'IIRO' },
    ),
  rw2: (shot, large) =>
    tiff(
      {
        4: 4,
        5: 8,
        6: sensor.height + 4,
        7: sensor.width + 8,
        0x2e: large,
        ...described({ ...shot, make: 'Panasonic' }),
      },
      { start: 'IIU\0', extra: Buffer.from('88e774d8f8251d4d947a6e77822b5d6a', 'hex') },
    ),
  raf(shot, large) {
    const jpeg = jpegWith(large, exifSegment(described({ ...shot, make: 'FUJIFILM' })));
    const records = bytesOf(be32(1), be16(0x111), be16(4), be16(sensor.height), be16(sensor.width));
    const pointers = [100, jpeg.length, 100 + jpeg.length, records.length].map(be32);
    return bytesOf('FUJIFILMCCD-RAW 0201'.padEnd(84, '\0'), pointers, jpeg, records);
  },
  cr3: ({ orientation, taken }, large, small) =>
    bytesOf(
      box('ftyp', 'crx \0\0\0\x01crx isom'),
      box(
        'moov',
        uuid(
          '85c0b687820f11e08111f4ce462b6a48',
          box('CNCV', 'CanonCR3_001/00.09.00/00.00.00'),
          box('CMT1', tiff({ 0x10f: 'Canon', 0x110: 'Test body', 0x112: orientation })),
          box('CMT2', tiff({ 0x9003: taken, ...stated })),
          box('THMB', '\0'.repeat(16), small),
        ),
      ),
      uuid('eaf42b5e1c984b88b9fbb7dc406e4d16', '\0'.repeat(8), box('PRVW', '\0'.repeat(16), large)),
    ),
  crw({ orientation, taken }, large, small) {
    const seconds = Date.parse(`${taken.replace(/:(..):(..) /, '-$1-$2T')}Z`) / 1000;
    const shape = [sensor.width, sensor.height, 0, { 1: 0, 3: 180, 6: 90, 8: 270 }[orientation]].map(le32);
    const properties = ciffHeap([
      [0x080a, bytesOf('Canon\0Test body\0')],
      [0x180e, bytesOf([seconds, 0, 0].map(le32))],
      [0x1810, bytesOf(shape)],
    ]);
    return bytesOf(
      'II',
      le32(26),
      'HEAPCCDR',
      '\0'.repeat(12),
      ciffHeap([
        [0x2008, small],
        [0x2007, large],
        [0x300a, properties],
      ]),
    );
  },
};

export const rawFormats = Object.keys(layouts);

/** A RAW file of 1800×1200 pixels whose largest preview is `quarters()` at 900×600. */
export async function raw(format, { taken = '2019:06:01 12:00:00', orientation = 1, seed } = {}) {
  const small = await quarters({ width: 160, height: 120 }).greyscale().jpeg().toBuffer();
  return layouts[format]({ taken, orientation }, await picture({ width: 900, height: 600, seed }), small);
}

/** The header of a 640×360 clip, with no frames. `created` is UTC; `zoned` is as Apple writes it. */
export function movie({ created, zoned, seconds = 3, turned, brand = 'isom', indexLast } = {}) {
  const time = be32(created ? Date.parse(`${created}Z`) / 1000 + 2_082_844_800 : 0);
  const matrix = (turned ? [0, 0x10000, 0, 0xffff0000, 0, 0] : [0x10000, 0, 0, 0, 0x10000, 0]).map(be32);
  const handler = (type) => box('hdlr', '\0'.repeat(8), type, '\0'.repeat(13));
  const apple = zoned
    ? box(
        'meta',
        handler('mdta'),
        box('keys', be32(0), be32(1), box('mdta', 'com.apple.quicktime.creationdate')),
        box('ilst', box('\0\0\0\x01', box('data', be32(1), be32(0), zoned))),
      )
    : '';
  const index = box(
    'moov',
    box('mvhd', be32(0), time, time, be32(1000), be32(seconds * 1000), '\0'.repeat(80)),
    box(
      'trak',
      box('tkhd', '\0'.repeat(40), matrix, [0, 0, 0x40000000, 640 << 16, 360 << 16].map(be32)),
      box('mdia', handler('vide')),
    ),
    apple,
  );
  const frames = box('mdat', Buffer.alloc(indexLast ? 300_000 : 16));
  return bytesOf(box('ftyp', brand, be32(0), brand), indexLast ? [frames, index] : [index, frames]);
}

/** `quarters()` as a 24-bit BMP, whose rows run from the bottom up. */
export async function bitmap() {
  const rows = await quarters()
    .flip()
    .recomb([
      [0, 0, 1],
      [0, 1, 0],
      [1, 0, 0],
    ])
    .raw()
    .toBuffer();
  return bytesOf(
    'BM',
    [54 + rows.length, 0, 54, 40, 96, 64].map(le32),
    le16(1),
    le16(24),
    '\0'.repeat(24),
    rows,
  );
}

/** Needs heif-enc, which turns an EXIF orientation into `irot` and keeps the tag too, as phones do. */
export async function heic(options = {}) {
  const folder = await folderWith({ 'in.jpg': picture(options) });
  execFileSync('heif-enc', ['-q', '60', '-o', 'out.heic', 'in.jpg'], { cwd: folder, stdio: 'ignore' });
  return readFileSync(join(folder, 'out.heic'));
}
