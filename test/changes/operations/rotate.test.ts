import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { checksum, filesIn, folderWith, snapshot } from '../../support/folders.js';
import { bitmap, exifSegment, jpegWith, raw, rawFormats, segment } from '../../support/media/cameras.js';
import { picture, quarters, quartersOf } from '../../support/pictures.js';
import { exiftool, json, testWith, tintype } from '../../support/program.js';
import { sample } from '../../support/thorough.js';

const orientations = [1, 2, 3, 4, 5, 6, 7, 8];
const moved = (letters, order) => [...order].map((index) => letters[index]).join('');
const scanOf = (jpeg) => jpeg.subarray(jpeg.lastIndexOf(Buffer.of(0xff, 0xda)));

test.each([
  [[], '2031'],
  [['--by', '180'], '3210'],
  [['--by', '-90'], '1302'],
  [['--flip', 'horizontal'], '1032'],
  [['--flip', 'vertical'], '2301'],
])('rotate %j is right from each of the eight orientations, in each format', async (words, order) => {
  const cases = ['jpeg', 'png', 'webp', 'tiff', 'avif'].flatMap((format) =>
    sample(orientations, 3, `${format} ${order}`).map((orientation) => ({ format, orientation })),
  );
  const files = cases.map(({ format, orientation }) => [
    `${orientation}.${format}`,
    picture({
      format,
      orientation,
      taken: orientation % 2 ? '2019:06:01 12:00:00' : undefined,
      width: 32,
      height: 16,
      options: { effort: 1 },
    }),
  ]);
  const folder = await folderWith(Object.fromEntries(files));
  expect(await tintype(folder, 'rotate', '.', ...words)).toMatchObject({ status: 0, stderr: '' });
  for (const [name, before] of files) {
    expect(await quartersOf(readFileSync(join(folder, name))), name).toBe(
      moved(await quartersOf(await before), order),
    );
  }
});

test('a 100×75 JPEG turned four times keeps its compressed picture, byte for byte', async () => {
  const jpeg = await picture({ width: 100, height: 75 });
  const folder = await folderWith({ 'a.jpg': jpeg });
  for (const size of ['75x100', '100x75', '75x100', '100x75']) {
    await tintype(folder, 'rotate', 'a.jpg');
    const turned = readFileSync(join(folder, 'a.jpg'));
    const { autoOrient } = await sharp(turned).metadata();
    expect(`${autoOrient.width}x${autoOrient.height}`).toBe(size);
    expect(scanOf(turned).equals(scanOf(jpeg))).toBe(true);
  }
});

testWith('exiftool', 'exiv2')(
  'maker notes, a profile and an appended clip survive where the tag has to be added',
  async () => {
    const note = Buffer.from('A note that only its maker can read');
    const exif = exifSegment(
      { 0x10f: 'Maker', 0x8769: { below: { 0x9003: '2019:06:01 12:00:00', 0x927c: note } } },
      { start: 'MM\0*' },
    );
    const jpeg = jpegWith(
      await quarters().withIccProfile('p3').jpeg().toBuffer(),
      exif,
      segment(0xe5, 'private'),
    );
    const folder = await folderWith({
      'a.jpg': Buffer.concat([jpeg, Buffer.from('\0\0\0\x18ftypmp42 and so on')]),
    });
    const path = join(folder, 'a.jpg');
    const before = exiftool(path, '--System:all');
    await tintype(folder, 'rotate', 'a.jpg');
    const turned = readFileSync(path);
    expect(exiftool(path)).toMatchObject({ ...before, Orientation: 6 });
    expect(
      execFileSync('exiv2', ['-Pv', '-K', 'Exif.Image.Orientation', path], { stdio: 'pipe' })
        .toString()
        .trim(),
    ).toBe('6');
    // A maker note's own offsets count from the start of the block, so it must not move within it.
    expect(turned.indexOf(note) - turned.indexOf('MM\0*')).toBe(jpeg.indexOf(note) - jpeg.indexOf('MM\0*'));
    expect(turned.includes('private') && turned.toString('latin1').endsWith('and so on')).toBe(true);
  },
);

test('a PNG keeps its exact pixels, at any depth and with a palette', async () => {
  const files = {
    'deep.png': await quarters().toColourspace('rgb16').png().toBuffer(),
    'palette.png': await picture({
      format: 'png',
      width: 13,
      height: 7,
      options: { palette: true, colours: 4, progressive: true },
    }),
  };
  const folder = await folderWith(files);
  await tintype(folder, 'rotate', '.');
  for (const [name, before] of Object.entries(files)) {
    const pixels = (image) => image.toColourspace('rgb16').raw({ depth: 'ushort' }).toBuffer();
    expect(
      (await pixels(sharp(join(folder, name)))).equals(await pixels(sharp(before).rotate(90))),
      name,
    ).toBe(true);
  }
});

test('backup programs see a new file, with the old permissions, yet a guessed date stays', async () => {
  const folder = await folderWith({ 'a.jpg': picture(), 'b.png': picture({ format: 'png' }) });
  const paths = ['a.jpg', 'b.png'].map((name) => join(folder, name));
  for (const path of paths) {
    utimesSync(path, 1e9, 1e9);
    chmodSync(path, 0o640);
  }
  const inodes = paths.map((path) => statSync(path).ino);
  await tintype(folder, 'rotate', '.');
  for (const path of paths) {
    const { mtimeMs, mode, ino } = statSync(path);
    expect([mtimeMs > 1.1e12, mode & 0o777, inodes.includes(ino)]).toEqual([true, 0o640, false]);
  }
  expect(await json(folder, 'list')).toMatchObject(
    paths.map(() => ({ taken: '2001-09-09T01:46:40', dateSource: 'file' })),
  );
});

testWith('exiftool')('a RAW file is turned by its sidecar, and is itself untouched', async () => {
  const folder = await folderWith(
    Object.fromEntries(rawFormats.map((format) => [`${format}.${format}`, raw(format, { orientation: 6 })])),
  );
  const before = snapshot(folder);
  await tintype(folder, 'rotate', '.');
  expect(snapshot(folder)).toMatchObject(before);
  expect(exiftool(join(folder, 'nef.nef.xmp')).Orientation).toBe(3);
  await tintype(folder, 'export', '.', '--out', 'out', '--size', '64');
  for (const name of rawFormats) expect(await quartersOf(join(folder, `out/${name}.jpg`)), name).toBe('YBGR');
});

test('what cannot be turned without loss is refused with the reason, and the rest is done', async () => {
  const folder = await folderWith({
    'a.gif': picture({ format: 'gif' }),
    'b.bmp': bitmap(),
    'c.jpg': picture(),
  });
  const before = checksum(join(folder, 'a.gif'));
  const { status, stderr, stdout } = await tintype(folder, 'rotate', '.');
  expect([status, checksum(join(folder, 'a.gif'))]).toEqual([1, before]);
  expect(stderr).toMatch(/a\.gif: a GIF file has no orientation tag.*edit --angle/);
  expect(stdout).toContain('Rotated 1 photo; 2 failed');
  expect(filesIn(folder)).toEqual(['a.gif', 'b.bmp', 'c.jpg']);
});
