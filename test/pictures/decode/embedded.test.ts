// Each file's embedded thumbnail is upside down, so an output shows which of the two it was made from.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect } from 'vitest';
import { addFiles, filesIn, folderWith } from '../../support/folders.js';
import { colourAt } from '../../support/media/sharing.js';
import { picture, quarters, quartersOf, sizeOf } from '../../support/pictures.js';
import { testWith, tintype } from '../../support/program.js';

const [real, embedded] = ['RGBY', 'YBGR'];
const taken = '2020:01:01 10:00:00';
const fromCamera = {
  Make: 'Canon',
  DateTimeOriginal: taken,
  ModifyDate: taken,
  ExifImageWidth: 960,
  ExifImageHeight: 640,
};
const upsideDown = async (width, height) =>
  sharp(await quarters({ width, height }).rotate(180).png().toBuffer());
const jfif = Buffer.from('ffe000104a46494600010100000100010000', 'hex');

/** `cases` gives each file's tags, where they differ from those of an untouched one. */
async function folderOf(cases) {
  const folder = await folderWith({
    plain: (await upsideDown(162, 108)).jpeg().toBuffer(),
    bars: (await upsideDown(160, 106))
      .extend({ top: 7, bottom: 7, background: 'black' })
      .jpeg({ quality: 95 })
      .toBuffer(),
    uncropped: (await upsideDown(160, 120)).jpeg().toBuffer(),
    sideways: (await upsideDown(108, 162)).jpeg().toBuffer(),
    ...Object.fromEntries(
      Object.keys(cases).map((name) => [`in/${name}.jpg`, picture({ width: 960, height: 640 })]),
    ),
  });
  const words = Object.entries(cases).flatMap(([name, { thumbnail = 'plain', ...tags }]) => [
    ...Object.entries({ ...fromCamera, ...tags }).map(([tag, value]) => `-${tag}=${value}`),
    ...[`-ThumbnailImage<=${thumbnail}`, '-n', '-overwrite_original', `in/${name}.jpg`, '-execute'],
  ]);
  execFileSync('exiftool', words.slice(0, -1), { cwd: folder });
  return folder;
}

async function madeFrom(folder) {
  const names = filesIn(folder).filter((name) => name.endsWith('.jpg'));
  return Object.fromEntries(
    await Promise.all(names.map(async (name) => [name.slice(0, -4), await quartersOf(join(folder, name))])),
  );
}

testWith('exiftool')(
  'a thumbnail is made from the embedded one only where nothing suggests an edit',
  async () => {
    const folder = await folderOf({
      untouched: {},
      firmware: { Software: 'Ver.1.00' },
      turned: { Orientation: 3 },
      bars: { thumbnail: 'bars' },
      editor: { Software: 'GIMP 2.10' },
      later: { ModifyDate: '2021:01:01 10:00:00' },
      history: { CreatorTool: 'Lightroom' },
      resized: { ExifImageWidth: 1920, ExifImageHeight: 1280 },
      uncropped: { thumbnail: 'uncropped' },
      sideways: { thumbnail: 'sideways' },
    });
    const file = readFileSync(join(folder, 'in/untouched.jpg'));
    const withJfifAt = (at) => Buffer.concat([file.subarray(0, at), jfif, file.subarray(at)]);
    await addFiles(folder, {
      'in/libjpeg.jpg': withJfifAt(2),
      'in/android.jpg': withJfifAt(4 + file.readUInt16BE(4)),
    });
    await tintype(folder, 'thumbs', 'in', '--out', 'out');
    expect(await madeFrom(join(folder, 'out'))).toEqual({
      ...{ untouched: embedded, firmware: embedded, android: embedded, bars: embedded, turned: 'RGBY' },
      ...{
        editor: real,
        later: real,
        history: real,
        resized: real,
        uncropped: real,
        sideways: real,
        libjpeg: real,
      },
    });
    expect(await sizeOf(join(folder, 'out/bars.jpg'))).toBe('160x107');
    expect((await colourAt(join(folder, 'out/bars.jpg'), 0.25, 0))[0]).toBeGreaterThan(200);
  },
);

testWith('exiftool')(
  'it is not used where it is too small or unwanted, nor for an export or a gallery',
  async () => {
    const folder = await folderOf({ a: {} });
    const ways = [
      ['thumbs', '--size=200'],
      ['thumbs', '--no-embedded'],
      ['export', '--size=100'],
      ['gallery'],
    ];
    for (const [at, [command, ...words]] of ways.entries()) {
      await tintype(folder, command, 'in', `--out=${at}`, ...words);
      expect(new Set(Object.values(await madeFrom(join(folder, `${at}`))))).toEqual(new Set([real]));
    }
  },
);
