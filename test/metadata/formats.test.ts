import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { folderWith } from '../support/folders.js';
import {
  bitmap,
  exifSegment,
  heic,
  jpegWith,
  movie,
  raw,
  rawFormats,
  segment,
} from '../support/media/cameras.js';
import { picture, quarters, quartersOf, sizeOf } from '../support/pictures.js';
import { exiftool, json, testWith, tintype } from '../support/program.js';

const taken = '2019:06:01 12:00:00';

const byName = async (folder) =>
  Object.fromEntries((await json(folder, 'list')).map((photo) => [photo.path, photo]));

const rawFiles = (options) =>
  Object.fromEntries(rawFormats.map((format) => [`${format}.${format.toUpperCase()}`, raw(format, options)]));

test('each picture format gives its date and displayed size, and is drawn upright', async () => {
  const formats = ['jpeg', 'png', 'webp', 'avif'];
  const folder = await folderWith(
    Object.fromEntries(
      formats.map((format) => [`${format}.${format}`, picture({ format, taken, orientation: 6 })]),
    ),
  );
  const photos = await byName(folder);
  await tintype(folder, 'export', '.', '--out', 'out');
  for (const format of formats) {
    expect(photos[`${format}.${format}`]).toMatchObject({
      format,
      taken: '2019-06-01T12:00:00',
      dateSource: 'exif',
      width: 64,
      height: 96,
    });
    expect(await quartersOf(join(folder, `out/${format}.jpg`)), format).toBe('BRYG');
  }
});

test('TIFF, GIF and BMP are sized and drawn', async () => {
  const folder = await folderWith({
    'a.tif': picture({ format: 'tiff' }),
    'b.gif': picture({ format: 'gif' }),
    'c.bmp': bitmap(),
  });
  expect(
    Object.values(await byName(folder))
      .map(({ format, width, height }) => `${format} ${width}x${height}`)
      .sort(),
  ).toEqual(['bmp 96x64', 'gif 96x64', 'tiff 96x64']);
  await tintype(folder, 'export', '.', '--out', 'out');
  for (const name of 'abc') expect(await quartersOf(join(folder, `out/${name}.jpg`)), name).toBe('RGBY');
});

test('every RAW format is dated and sized, and shown upright by its largest preview', async () => {
  const folder = await folderWith(rawFiles({ orientation: 6 }));
  const photos = await byName(folder);
  expect((await tintype(folder, 'export', '.', '--out', 'out')).stderr).toBe('');
  for (const format of rawFormats) {
    expect(photos[`${format}.${format.toUpperCase()}`]).toMatchObject({
      format,
      taken: '2019-06-01T12:00:00',
      model: 'Test body',
      width: 1200,
      height: 1800,
    });
    const made = join(folder, `out/${format}.jpg`);
    expect([format, await sizeOf(made), await quartersOf(made)]).toEqual([format, '600x900', 'BRYG']);
  }
});

testWith('exiftool')('exiftool reads the generated RAW files as the same formats and dates', async () => {
  const folder = await folderWith(rawFiles());
  const read = JSON.parse(
    execFileSync('exiftool', ['-json', '-q', '-m', '-FileType', '-DateTimeOriginal', folder]).toString(),
  );
  expect(read.map((tags) => `${tags.FileType} ${tags.DateTimeOriginal}`).sort()).toEqual(
    rawFormats.map((format) => `${format.toUpperCase()} ${taken}`).sort(),
  );
});

testWith('heif-enc', 'exiftool')('a HEIC with both irot and an EXIF orientation is turned once', async () => {
  const folder = await folderWith({ 'a.HEIC': heic({ taken }) });
  await tintype(folder, 'rotate', 'a.HEIC');
  expect(exiftool(join(folder, 'a.HEIC'))).toMatchObject({
    Rotation: expect.toSatisfy((turn) => [3, 270].includes(turn)),
    Orientation: 6,
  });
  expect((await byName(folder))['a.HEIC']).toMatchObject({
    format: 'heic',
    taken: '2019-06-01T12:00:00',
    width: 64,
    height: 96,
  });
  await tintype(folder, 'export', 'a.HEIC', '--out', 'a.jpg');
  expect(await quartersOf(join(folder, 'a.jpg'))).toBe('BRYG');
});

test('clips are dated and sized with no outside program, wherever their index lies', async () => {
  const created = '2021-03-04T05:06:07';
  const folder = await folderWith({
    'a.mp4': movie({ created, indexLast: true }),
    'b.MOV': movie({ created, brand: 'qt  ', turned: true }),
  });
  const shared = { taken: created, dateSource: 'video' };
  expect(await json(folder, 'list', { env: { PATH: '' } })).toMatchObject([
    { ...shared, format: 'mp4', width: 640, height: 360 },
    { ...shared, format: 'mov', width: 360, height: 640 },
  ]);
});

test('a command that cannot process a clip skips it, which is no failure', async () => {
  const folder = await folderWith({ 'a.mp4': movie({ created: '2021-03-04T05:06:07' }) });
  for (const words of [['rotate'], ['edit', '--grayscale'], ['thumbs']]) {
    const { status, stdout } = await tintype(folder, ...words, 'a.mp4', { env: { PATH: '' } });
    expect([words[0], status, stdout]).toEqual([words[0], 0, expect.stringContaining('Skipped a.mp4')]);
  }
});

test('a picture is known by its content, whatever its name, and one that lacks only its end is read', async () => {
  const jpeg = await picture({ taken });
  const folder = await folderWith({
    'a.nef': jpeg,
    'b.png': jpeg,
    c: jpeg,
    'd.JpG': jpeg.subarray(0, -2),
    'notes.txt': 'words',
  });
  expect(Object.values(await byName(folder)).map(({ path, format }) => `${path} ${format}`)).toEqual([
    'a.nef jpeg',
    'b.png jpeg',
    'c jpeg',
    'd.JpG jpeg',
  ]);
  expect((await tintype(folder, 'thumbs', '.')).status).toBe(0);
});

test('broken files are named, the rest is done, and the status is 1', async () => {
  const noise = { create: { width: 1600, height: 1200, channels: 3, noise: { type: 'gaussian' } } };
  const folder = await folderWith({
    'cut.jpg': (await sharp(noise).jpeg().toBuffer()).subarray(0, 2000),
    'empty.jpg': '',
    'good.jpg': picture(),
    'text.jpg': 'Not a picture at all',
  });
  // The second run answers from the index, and must say the same.
  for (let run = 0; run < 2; run++) {
    const { status, lines, stderr } = await tintype(folder, 'list');
    expect([status, lines]).toEqual([1, ['good.jpg']]);
    expect(stderr).toMatch(/cut\.jpg: .*cut short.*\n.*empty\.jpg: .*empty.*\n.*text\.jpg: .*not a picture/);
  }
});

test('metadata is found behind large segments, and after the pixels of a PNG', async () => {
  const padding = Array.from({ length: 12 }, () => segment(0xe5, Buffer.alloc(60_000)));
  const png = await picture({ format: 'png', taken });
  const at = png.indexOf('eXIf') - 4;
  const end = at + png.readUInt32BE(at) + 12;
  const folder = await folderWith({
    'a.jpg': jpegWith(
      await quarters().jpeg().toBuffer(),
      ...padding,
      exifSegment({ 0x8769: { below: { 0x9003: taken } } }),
    ),
    'b.png': Buffer.concat([
      png.subarray(0, at),
      png.subarray(end, -12),
      png.subarray(at, end),
      png.subarray(-12),
    ]),
  });
  expect((await json(folder, 'list')).map((photo) => photo.taken)).toEqual([
    '2019-06-01T12:00:00',
    '2019-06-01T12:00:00',
  ]);
});
