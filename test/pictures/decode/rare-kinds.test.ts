import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { le16 } from '../../../fixtures/exif.js';
import { checksum, filesIn, folderWith } from '../../support/folders.js';
import {
  avifSequence,
  floats,
  labColours,
  linear,
  madeBy,
  os2Bitmap,
  otherRaws,
  tiffOf,
} from '../../support/media/rare.js';
import { difference, picture, quarters, quartersOf, sizeOf } from '../../support/pictures.js';
import { json, runEach, testWith, tintype } from '../../support/program.js';

/** Makes a thumbnail of each file, and gives the path of each by the file's name. */
async function thumbnailsOf(files) {
  const folder = await folderWith(files);
  const report = await json(folder, 'thumbs', '.', '--out', 'out', '--size', '96x96');
  expect(report.files.filter(({ status }) => status !== 'done')).toEqual([]);
  expect(report.files).toHaveLength(Object.keys(files).length);
  return report.files.map(({ path, outputs }) => [path, join(folder, outputs[0])]);
}

async function expectAllLike(reference, files) {
  const like = await reference.jpeg({ quality: 85 }).toBuffer();
  for (const [name, path] of await thumbnailsOf(files))
    expect(await difference(path, like), name).toBeLessThan(6);
}

const small = () => quarters({ width: 24, height: 16 });
const half = (value) =>
  le16(
    (Math.floor(Math.log2(value)) + 14) * 1024 +
      Math.round((value / 2 ** Math.floor(Math.log2(value))) * 1024),
  );
const float = (bits) => ({ 0x102: bits, 0x153: 3 });
const lab8 = (quarter) => labColours[quarter].map((value, index) => Math.round(index ? value : value * 2.55));

test('float, Lab and extra-channel TIFFs look like their picture', async () => {
  await expectAllLike(small(), {
    'half.tif': tiffOf(float(16), (colour) => Buffer.concat(colour.map(linear).map(half))),
    'single.tif': tiffOf(float(32), (colour) => floats(Float32Array, colour.map(linear)), { deflate: true }),
    'double.tif': tiffOf(float(64), (colour) => floats(Float64Array, colour.map(linear))),
    'to-255.tif': tiffOf(float(32), (colour) => floats(Float32Array, colour)),
    'long.tif': tiffOf({ 0x102: 32 }, (colour) => colour.flatMap((level) => [0, 0, 0, level])),
    'lab.tif': tiffOf({ 0x106: 8 }, (_, quarter) => lab8(quarter)),
    'lab-alpha.tif': tiffOf({ 0x106: 8, 0x115: 4, 0x152: 2 }, (_, quarter) => [...lab8(quarter), 255]),
    'lab-16.tif': tiffOf({ 0x106: 8, 0x102: 16 }, (_, quarter) => lab8(quarter).flatMap((high) => [0, high])),
    'mask.tif': tiffOf({ 0x115: 4, 0x152: 0 }, (colour) => [...colour, 0]),
    'alpha-and-mask.tif': tiffOf({ 0x115: 5 }, (colour) => [...colour, 255, 0]),
  });
});

test('grey and CMYK with extra channels look as they do without', async () => {
  const inks = (colour) => [...colour.map((level) => 255 - level), 0];
  const made = Object.fromEntries(
    await thumbnailsOf({
      'grey.tif': tiffOf({ 0x106: 1, 0x115: 1 }, ([red]) => [red]),
      'grey-more.tif': tiffOf({ 0x106: 1, 0x115: 4 }, ([red]) => [red, 255, 0, 0]),
      'cmyk.tif': tiffOf({ 0x106: 5, 0x115: 4 }, inks),
      'cmyk-more.tif': tiffOf({ 0x106: 5, 0x115: 7 }, (colour) => [...inks(colour), 255, 0, 0]),
    }),
  );
  for (const kind of ['grey', 'cmyk'])
    expect(await difference(made[`${kind}.tif`], made[`${kind}-more.tif`]), kind).toBeLessThan(2);
});

testWith('convert')('so do those in tiles, in planes, and in each compression', async () => {
  const noise = { type: 'gaussian', sigma: 20 };
  const grain = await sharp({ create: { width: 96, height: 64, channels: 3, noise } })
    .png()
    .toBuffer();
  const source = await quarters()
    .composite([{ input: grain, blend: 'overlay' }])
    .removeAlpha()
    .png()
    .toBuffer();
  const made = (words) => madeBy(`convert in.png ${words}`, { 'in.png': source }, 'out.tif');
  const floating = '-depth 32 -define quantum:format=floating-point';
  await expectAllLike(sharp(source), {
    'predicted.tif': made(`${floating} -compress zip`),
    'tiles.tif': made(`${floating} -compress lzw -interlace plane -define tiff:tile-geometry=64x48`),
    'big-endian.tif': made('-colorspace Lab -depth 16 -compress lzw -define tiff:endian=msb'),
    'packed.tif': made('-depth 12 -compress rle'),
  });
});

test("OS/2's bitmaps look like their picture", async () => {
  const kinds = [
    ...[12, 16, 64].flatMap((header) => [4, 8, 24].map((bits) => ({ header, bits }))),
    ...[4, 8, 24].map((bits) => ({ header: 64, bits, runs: true })),
    { header: 12, bits: 8, inArray: true },
  ];
  await expectAllLike(
    small(),
    Object.fromEntries(kinds.map((kind) => [`${Object.values(kind).join('-')}.bmp`, os2Bitmap(kind)])),
  );
});

test('an AVIF sequence is shown with or without a still picture, and is never saved over', async () => {
  const [bare, still] = [await avifSequence(), await picture({ format: 'avif' })];
  const both = Buffer.concat([still, bare.subarray(bare.indexOf('moov') - 4)]).fill('avis', 8, 12);
  await expectAllLike(quarters(), { 'bare.avif': bare, 'both.avif': both });
  const folder = await folderWith({ 'both.avif': both });
  await runEach(folder, 'edit both.avif --crop 1:1');
  expect(filesIn(folder)).toEqual(['both-edited.jpg', 'both.avif']);
  expect(readFileSync(join(folder, 'both.avif'))).toEqual(both);
});

test('what cannot be decoded is called unsupported or damaged, whichever it is, and never comes out black', async () => {
  const plain = (tags) => tiffOf(tags, (colour) => colour);
  const jpeg = await picture();
  const folder = await folderWith({
    'zstd.tif': plain({ 0x103: 50_000 }),
    'complex.tif': plain({ 0x102: 128, 0x153: 3 }),
    'twelve.jpg': jpeg.fill(
      12,
      jpeg.indexOf(Buffer.of(0xff, 0xc0)) + 4,
      jpeg.indexOf(Buffer.of(0xff, 0xc0)) + 5,
    ),
    'huffman.bmp': os2Bitmap({ header: 64, bits: 1 }).fill(3, 30, 31),
    'garbled.tif': plain({ 0x103: 8 }),
    'short.tif': plain(float(32)),
    'wrong-tag.tif': plain({ 0x128: 0 }),
  });
  const { files } = await json(folder, 'thumbs', '.', '--out', 'out', '--jobs', '1');
  const verdict = ({ status, reason }) =>
    /is unsupported\. Save|Restore/.exec(reason)?.[0].split('.')[0] ?? status;
  expect(Object.fromEntries(files.map((file) => [file.path, verdict(file)]))).toEqual({
    'zstd.tif': 'is unsupported',
    'complex.tif': 'is unsupported',
    'twelve.jpg': 'is unsupported',
    'huffman.bmp': 'is unsupported',
    'garbled.tif': 'Restore',
    'short.tif': 'Restore',
    'wrong-tag.tif': 'done',
  });
});

test("any maker's RAW is dated, shown by its preview, and never rewritten", async () => {
  const raws = await otherRaws();
  for (const [name, path] of await thumbnailsOf(raws)) expect(await quartersOf(path), name).toBe('BRYG');
  const folder = await folderWith(raws);
  const listed = await json(folder, 'list');
  expect(
    listed
      .map(({ format }) => format)
      .sort()
      .join(' '),
  ).toBe('3fr erf mos mrw raw raw raw raw srw x3f');
  expect(new Set(listed.map(({ taken }) => taken))).toEqual(new Set(['2019-06-01T12:00:00']));
  await runEach(folder, 'rotate .', 'edit . --grayscale');
  for (const [name, bytes] of Object.entries(raws))
    expect(readFileSync(join(folder, name)).equals(bytes), name).toBe(true);
});

test("a scanner's or a camera's plain TIFF is still one", async () => {
  const folder = await folderWith({
    'grey.tif': tiffOf({ 0x10f: 'EPSON', 0x102: 16, 0x106: 1, 0x115: 1 }, ([red]) => [0, red]),
    'colour.scan': tiffOf({ 0x10f: 'NIKON' }, (colour) => colour),
  });
  expect((await json(folder, 'list')).map(({ format }) => format)).toEqual(['tiff', 'tiff']);
});

test('a RAW that cannot be read still travels with its JPEG', async () => {
  const folder = await folderWith({ 'a.jpg': picture(), 'a.iiq': 'sensor data', 'to/': null });
  await tintype(folder, 'move', 'a.jpg', '--into', 'to');
  expect(filesIn(folder)).toEqual(['to/a.iiq', 'to/a.jpg']);
});

test('a JPEG cut short shows what survives, with a warning, and an edit never replaces it quietly', async () => {
  const whole = await picture({ width: 960, height: 640, options: { optimiseCoding: false } });
  const cut = (share) => whole.subarray(0, whole.length * share);
  const folder = await folderWith({
    'half.jpg': cut(0.5),
    'most.jpg': cut(0.95),
    'more.jpg': Buffer.concat([whole, Buffer.alloc(99)]),
  });
  const { status, stderr } = await tintype(folder, 'thumbs', '.', '--out', 'out');
  expect([status, stderr.match(/\w+\.jpg(?=: the JPEG is cut short)/g).sort()]).toEqual([
    0,
    ['half.jpg', 'most.jpg'],
  ]);
  expect(await quartersOf(join(folder, 'out/half.jpg'))).toMatch(/^RG/);

  const before = checksum(join(folder, 'half.jpg'));
  const edit = (name) => tintype(folder, 'edit', name, '--resize', '50%');
  expect(await edit('half.jpg')).toMatchObject({ status: 1, stderr: expect.stringContaining('cut short') });
  expect(checksum(join(folder, 'half.jpg'))).toBe(before);
  expect(await edit('most.jpg')).toMatchObject({ status: 0, stderr: expect.stringContaining('cut short') });
  expect(await sizeOf(join(folder, 'most.jpg'))).toBe('480x320');
});
