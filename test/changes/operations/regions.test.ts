import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect } from 'vitest';
import { addFiles, folderWith, snapshot } from '../../support/folders.js';
import { raw } from '../../support/media/cameras.js';
import { regionsPacket } from '../../support/media/regions.js';
import { picture } from '../../support/pictures.js';
import { exiftool, runEach, testWith } from '../../support/program.js';

const test = testWith('exiftool');
const xmp = regionsPacket();

/** For each file, as exiftool reads them: the size that its regions are for, and each as name, middle and size. */
function regionsIn(folder, ...names) {
  const words = ['-json', '-q', '-struct', '-RegionInfo', '-RegionInfoMP', ...names];
  return JSON.parse(execFileSync('exiftool', words, { cwd: folder }).toString()).map(
    ({ RegionInfo, RegionInfoMP }) => {
      const tidy = (regions) =>
        regions.map(([name, ...numbers]) => [name, ...numbers.map((one) => +one.toFixed(3))]).sort();
      const regions = tidy(RegionInfo.RegionList.map(({ Name, Area: { X, Y, W, H } }) => [Name, X, Y, W, H]));
      const microsoft = RegionInfoMP.Regions.map(({ PersonDisplayName, Rectangle }) => {
        const [left, top, width, height] = Rectangle.split(',').map(Number);
        return [PersonDisplayName, left + width / 2, top + height / 2, width, height];
      });
      expect(tidy(microsoft).flat()).toEqual(
        regions.flat().map((one) => (one.toFixed ? expect.closeTo(one, 2) : one)),
      );
      const { W, H } = RegionInfo.AppliedToDimensions;
      return { size: `${W}x${H}`, regions };
    },
  );
}

const untouched = {
  size: '96x64',
  regions: [
    ['B', 0.25, 0.75, 0.2, 0.1],
    ['G', 0.75, 0.25, 0.2, 0.1],
    ['R', 0.25, 0.25, 0.2, 0.1],
    ['Y', 0.75, 0.75, 0.2, 0.1],
  ],
};

/** These people are left, and each is over the colour that they are named for. */
async function expectOnTheirColours(path, { size, regions }, names) {
  const { data, info } = await sharp(path).removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const colourAt = (x, y) => {
    const [red, green, blue] = data.subarray(
      (Math.floor(y * info.height) * info.width + Math.floor(x * info.width)) * 3,
    );
    return blue > 130 ? (red > 130 ? 'white' : 'B') : red < 130 ? 'G' : green > 130 ? 'Y' : 'R';
  };
  expect(size, path).toBe(`${info.width}x${info.height}`);
  expect(
    regions.map(([name, x, y]) => name + colourAt(x, y)),
    path,
  ).toEqual([...names].map((name) => name + name));
}

test('they follow each edit of a turned photo, in the file and its sidecar, and revert and undo bring them back', async () => {
  const folder = await folderWith({
    'a.jpg': picture({ xmp, orientation: 6 }),
    'a.jpg.xmp': regionsPacket('tiff:Orientation="6"'),
  });
  const before = snapshot(folder);
  const both = () => regionsIn(folder, 'a.jpg', 'a.jpg.xmp');
  // It is shown as BR over YG, and the crop cuts into the top two.
  await runEach(folder, 'edit a.jpg --crop 64x28+0+0');
  const cropped = {
    size: '64x28',
    regions: [
      ['B', 0.25, 0.757, 0.1, 0.486],
      ['R', 0.75, 0.757, 0.1, 0.486],
    ],
  };
  expect(both()).toEqual([cropped, cropped]);
  await runEach(folder, 'rotate a.jpg --flip horizontal', 'edit a.jpg --angle 30 --resize 200% --pad 40');
  for (const found of both()) await expectOnTheirColours(join(folder, 'a.jpg'), found, 'BR');

  // Another program names someone anew.
  await addFiles(folder, {
    'a.jpg.xmp': readFileSync(join(folder, 'a.jpg.xmp'), 'utf8').replaceAll('Name="B"', 'Name="Bea"'),
  });
  await runEach(folder, 'revert a.jpg');
  const renamed = { ...untouched, regions: untouched.regions.with(0, ['Bea', 0.25, 0.75, 0.2, 0.1]) };
  expect(both()).toEqual([untouched, renamed]);
  expect(readFileSync(join(folder, 'a.jpg.xmp'), 'utf8')).toMatch(/^(?![^]*BeforeEdit)[^]*Orientation="6"/);
  await runEach(folder, 'undo', 'undo --force', 'undo', 'undo');
  expect(snapshot(folder)).toEqual(before);
});

test('they follow a PNG that is rotated, in every format that is edited, and into a copy', async () => {
  const formats = ['png', 'webp', 'avif'];
  const folder = await folderWith({
    ...Object.fromEntries(formats.map((format) => [`${format}.${format}`, picture({ format, xmp })])),
    'png.xmp': xmp,
    'jpeg.jpg': picture({ xmp, orientation: 7 }),
  });
  const names = formats.map((format) => `${format}.${format}`);
  await runEach(
    folder,
    `rotate ${names.join(' ')}`,
    `edit ${names.join(' ')} --crop 32x96+0+0`,
    'rotate png.png --by 180',
    'edit jpeg.jpg --crop 64x48+0+48 --out out',
  );
  const found = regionsIn(folder, ...names, 'png.xmp', 'out/jpeg.jpg');
  for (const [at, name] of [...names, 'png.png'].entries())
    await expectOnTheirColours(join(folder, name), found[at], 'BY');
  await expectOnTheirColours(join(folder, 'out/jpeg.jpg'), found[4], 'BR');
  await runEach(folder, 'revert png.png');
  for (const one of regionsIn(folder, 'png.png', 'png.xmp'))
    await expectOnTheirColours(join(folder, 'png.png'), one, 'BGRY');
});

test("revert takes back those of a sidecar made since, and leaves those that never moved, or are a RAW file's", async () => {
  const taken = '2019:06:01 12:00:00';
  const folder = await folderWith({
    'a.jpg': picture({ xmp }),
    'b.jpg': picture({ xmp }),
    'c.jpg': picture({ taken }),
    'c.nef': raw('nef', { taken }),
    'c.xmp': xmp,
  });
  await runEach(folder, 'edit . --crop 48x64+48+0');
  expect(readFileSync(join(folder, 'c.xmp'), 'utf8')).toBe(xmp);
  await addFiles(folder, {
    'a.jpg.xmp': (await sharp(join(folder, 'a.jpg')).metadata()).xmp,
    'b.jpg.xmp': xmp,
  });
  await runEach(folder, 'revert .');
  expect(regionsIn(folder, 'a.jpg.xmp', 'b.jpg.xmp')).toEqual([untouched, untouched]);
});

test('revert brings back those that were all cropped away', async () => {
  const folder = await folderWith({ 'a.jpg': picture(), 'a.jpg.xmp': xmp });
  await runEach(folder, 'edit a.jpg --crop 20x20+38+22');
  expect(exiftool(join(folder, 'a.jpg.xmp'), '-XMP-mwg-rs:all', '-XMP-MP:all')).toEqual({
    SourceFile: expect.any(String),
  });
  await runEach(folder, 'revert a.jpg');
  expect(regionsIn(folder, 'a.jpg.xmp')).toEqual([untouched]);
});
