import { readFileSync, renameSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { editedPixels } from '../../../source/pictures/edit/edited-file.js';
import { filesIn, folderWith, snapshot } from '../../support/folders.js';
import { exifSegment, jpegWith, raw } from '../../support/media/cameras.js';
import { difference, picture, quarters, quartersOf, sizeOf, xmpPacket } from '../../support/pictures.js';
import { exiftool, json, testWith, tintype } from '../../support/program.js';
import { sample } from '../../support/thorough.js';

async function edited(recipe) {
  const path = join(await folderWith({ 'a.png': picture({ format: 'png' }) }), 'a.png');
  const image = await editedPixels({ path, format: 'png', orientation: null, width: 96, height: 64 }, [
    recipe,
  ]);
  return image.png().toBuffer();
}

const firstPixel = async (input) => [
  ...(await sharp(input).toColourspace('srgb').raw().toBuffer()).subarray(0, 3),
];

test.each([
  [{ crop: { ratio: 1 } }, '64x64'],
  [{ crop: { width: 20, height: 10, left: 5, top: 5 } }, '20x10'],
  [{ resize: { percent: 50 } }, '48x32'],
  [{ resize: { width: 30, height: 30 } }, '30x20'],
  [{ resize: { width: 30, height: 30 }, stretch: true }, '30x30'],
  [{ resize: { width: 192, height: 192 } }, '96x64'],
  [{ resize: { width: 192, height: 192 }, enlarge: true, kernel: 'nearest' }, '192x128'],
  [{ angle: 90 }, '64x96'],
  [{ angle: 45 }, '113x113'],
  [{ pad: 2 }, '100x68'],
])('%j gives %s', async (recipe, size) => {
  expect(await sizeOf(await edited(recipe))).toBe(size);
});

test.each([
  [{ brightness: 0.3 }, ([red, green]) => red > 220 && green > 50],
  [{ brightness: -0.3 }, ([red]) => red < 200],
  [{ contrast: 0.5 }, ([red, green]) => red > 230 && green < 30],
  [{ saturation: -1 }, ([red, green]) => Math.abs(red - green) < 3],
  [{ grayscale: true }, ([red, green, blue]) => red === green && green === blue],
  [{ enhance: true }, ([red, green]) => red - green > 190],
  [{ pad: 4, background: 'navy' }, (pixel) => pixel.join() === '0,0,128'],
  [{ angle: 10 }, (pixel) => pixel.join() === '255,255,255'],
])('%j shows in the first pixel, which was 220, 40, 40', async (recipe, isRight) => {
  expect(await firstPixel(await edited(recipe))).toSatisfy(isRight);
});

test('a crop is of the picture as displayed, and one outside it is refused', async () => {
  const folder = await folderWith({ 'a.jpg': picture({ orientation: 6 }) });
  expect(await tintype(folder, 'edit', 'a.jpg', '--crop', '20x20+200+0')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('64x96'),
  });
  await tintype(folder, 'edit', 'a.jpg', '--crop', '32x96+0+0');
  expect(await quartersOf(join(folder, 'a.jpg'))).toBe('BBYY');
});

test('repeated edits compress once: three give the picture that one gives, and revert gives the original', async () => {
  const noise = { create: { width: 200, height: 120, channels: 3, noise: { type: 'gaussian' } } };
  const jpeg = await sharp(noise).jpeg().toBuffer();
  const folder = await folderWith({ 'A/thrice.jpg': jpeg, 'A/once.jpg': jpeg });
  const original = snapshot(folder)['A/thrice.jpg'];
  for (const crop of ['199x119+1+1', '198x118+1+1', '197x117+1+1'])
    await tintype(folder, 'edit', 'A/thrice.jpg', '--crop', crop);
  await tintype(folder, 'edit', 'A/once.jpg', '--crop', '197x117+3+3');
  const [thrice, once] = await Promise.all(
    ['thrice', 'once'].map((name) =>
      sharp(join(folder, `A/${name}.jpg`))
        .raw()
        .toBuffer(),
    ),
  );
  expect(thrice.equals(once)).toBe(true);
  await tintype(folder, 'move', 'A/thrice.jpg', '--into', 'B');
  renameSync(join(folder, 'B'), join(folder, 'C'));
  await tintype(folder, 'delete', 'A');
  await tintype(folder, 'trash', '--empty', '--yes');
  await tintype(folder, 'revert', 'C');
  expect(snapshot(folder)['C/thrice.jpg']).toBe(original);
});

test('a turn between two edits is kept', async () => {
  const folder = await folderWith({ 'a.jpg': picture() });
  for (const words of [['edit', '--sharpen'], ['rotate'], ['edit', '--resize', '50%']])
    await tintype(folder, ...words, 'a.jpg');
  expect([await quartersOf(join(folder, 'a.jpg')), await sizeOf(join(folder, 'a.jpg'))]).toEqual([
    'BRYG',
    '32x48',
  ]);
});

testWith('exiftool')('metadata survives an edit in each format, and colours stay', async () => {
  const formats = ['jpeg', 'png', 'webp', 'avif'];
  const options = { taken: '2019:06:01 12:00:00', located: true, xmp: xmpPacket('xmp:Rating="4"') };
  const wide = await quarters().withIccProfile('p3').jpeg().toBuffer();
  const folder = await folderWith({
    'wide.jpg': wide,
    ...Object.fromEntries(formats.map((format) => [`${format}.${format}`, picture({ format, ...options })])),
  });
  await tintype(folder, 'edit', '.', '--resize', '50%');
  for (const format of formats) {
    expect(exiftool(join(folder, `${format}.${format}`)), format).toMatchObject({
      ImageWidth: 48,
      DateTimeOriginal: options.taken,
      GPSLatitude: 64.1,
      Rating: 4,
    });
  }
  expect(await difference(join(folder, 'wide.jpg'), wide)).toBeLessThan(4);
});

testWith('exiftool')('the embedded thumbnail from before an edit is gone', async () => {
  const thumbnail = await picture({ width: 24, height: 16 });
  const exif = exifSegment({
    0x10f: 'Maker',
    next: { 0x103: 6, 0x201: { at: thumbnail }, 0x202: thumbnail.length },
  });
  const folder = await folderWith({ 'a.jpg': jpegWith(await picture(), exif) });
  expect(exiftool(join(folder, 'a.jpg'))).toHaveProperty('ThumbnailImage');
  await tintype(folder, 'edit', 'a.jpg', '--crop', '40x30+0+0');
  expect(exiftool(join(folder, 'a.jpg'))).not.toHaveProperty('ThumbnailImage');
  expect(readFileSync(join(folder, 'a.jpg')).includes(thumbnail.subarray(-60))).toBe(false);
});

test('a RAW file gets a JPEG beside it, of the same date; --out leaves the photos alone', async () => {
  const folder = await folderWith({ 'a.nef': raw('nef'), 'b.jpg': picture() });
  const before = snapshot(folder);
  await tintype(folder, 'edit', 'a.nef', '--grayscale');
  await tintype(folder, 'edit', 'b.jpg', '--pad', '2', '--out', 'out');
  expect(filesIn(folder)).toEqual(['a-edited.jpg', 'a.nef', 'b.jpg', 'out/b.jpg']);
  expect(snapshot(folder)).toMatchObject(before);
  expect(await json(folder, 'info', 'a-edited.jpg', 'out/b.jpg')).toMatchObject([
    { taken: '2019-06-01T12:00:00' },
    { width: 100 },
  ]);
});

test.each(sample(['jpeg', 'png', 'webp', 'avif', 'tiff'], 2, 'edited formats'))(
  'a %s that is edited, turned and edited again keeps its guessed date, and reverts',
  async (format) => {
    const name = `a.${format}`;
    const folder = await folderWith({ [name]: quarters().toFormat(format).toBuffer() });
    utimesSync(join(folder, name), 1e9, 1e9);
    const [before, [{ taken }]] = [snapshot(folder), await json(folder, 'info', name)];
    for (const words of [['edit', '--pad', '2'], ['rotate'], ['edit', '--pad', '2']])
      await tintype(folder, ...words, name);
    expect(await json(folder, 'info', name)).toMatchObject([{ taken, width: 72, height: 104 }]);
    await tintype(folder, 'revert', name);
    expect(snapshot(folder)).toEqual(before);
  },
);

test.each(['-', 'b.jpg'])('--out %s is refused, and makes no folder of that name', async (out) => {
  const folder = await folderWith({ 'a.jpg': picture() });
  expect(await tintype(folder, 'edit', 'a.jpg', '--sharpen', '--out', out)).toMatchObject({ status: 2 });
  expect(filesIn(folder)).toEqual(['a.jpg']);
});

test.each(['jpeg', 'png', 'tiff'])('an edited %s scan keeps its dots an inch', async (format) => {
  const name = `a.${format}`;
  const folder = await folderWith({ [name]: quarters().withDensity(600).toFormat(format).toBuffer() });
  await tintype(folder, 'edit', name, '--pad', '2');
  expect(await sharp(join(folder, name)).metadata()).toMatchObject({ width: 100, density: 600 });
});

test('emptying the trash spares an original that a deleted album held for a photo that had left it', async () => {
  const folder = await folderWith({ 'A/a.jpg': picture() });
  const original = snapshot(folder)['A/a.jpg'];
  await tintype(folder, 'edit', 'A', '--grayscale');
  renameSync(join(folder, 'A/a.jpg'), join(folder, 'a.jpg'));
  await tintype(folder, 'delete', 'A');
  await tintype(folder, 'trash', '--empty', '--yes');
  await tintype(folder, 'revert', 'a.jpg');
  expect(snapshot(folder)).toEqual({ 'a.jpg': original });
});
