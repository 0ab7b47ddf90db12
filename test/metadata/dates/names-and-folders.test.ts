import { readFileSync, renameSync, utimesSync } from 'node:fs';
import { join, sep } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { albumByDate } from '../../../source/library/album-by-date.js';
import { dateOfFolder } from '../../../source/metadata/dates/in-folders.js';
import { dateInName } from '../../../source/metadata/dates/in-names.js';
import { knownPart, readDate } from '../../../source/metadata/dates/wall-clock.js';
import { datesIn } from '../../support/dates.js';
import { filesIn, folderWith, snapshot } from '../../support/folders.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, runEach, tintype } from '../../support/program.js';

const plain = await picture();
const readAll = (table, read) =>
  Object.fromEntries(Object.keys(table).map((text) => [text, read(text) ? knownPart(read(text)) : null]));
const none = (...texts) => Object.fromEntries(texts.map((text) => [text, null]));

test('a name gives a date as exact as it is written, and a count or a size gives none', () => {
  const table = {
    '1985.07 Holiday.jpg': '1985-07',
    '1985-07-00.jpg': '1985-07',
    '1985-xx-xx Gran.jpg': '1985',
    '1985 7 4.jpg': '1985-07-04',
    '19850714 Wedding.jpg': '1985-07-14',
    '07.1985 Holiday.jpg': '1985-07',
    '24.12.1998 Xmas.jpg': '1998-12-24',
    'Xmas 12-24-1998.jpg': '1998-12-24',
    '03.04.1998.jpg': '1998',
    'Dec 1998.jpg': '1998-12',
    'Dec 1998 003.jpg': '1998-12',
    'Party, 24th December 1998.jpg': '1998-12-24',
    'Dec 24, 1998.jpg': '1998-12-24',
    '1998-Dec-24.jpg': '1998-12-24',
    '24. März 1998.jpg': '1998-03-24',
    'scan 1998-12.jpg': null,
    'Scan Dec 1998.jpg': '1998-12',
    'Xmas_1998.jpg': '1998',
    'Gran in Rome 1962.jpg': '1962',
    '1962 Rome.jpg': '1962',
    ...none(
      'IMG_1985.jpg',
      'DSC_2003.JPG',
      'DSCF2003.JPG',
      '_MG_1985.jpg',
      'DSC_2003_01.JPG',
      'scan 1998.jpg',
    ),
    ...none(
      '1998.jpg',
      '1998 copy.jpg',
      '100_1998.JPG',
      '101-1998_IMG.JPG',
      'Smith_1998.jpg',
      'P1012003.JPG',
    ),
    ...none(
      '1920x1080.png',
      'sea 1920 x 1080.png',
      'sea 2560x1920.png',
      'sea 2000 px.png',
      'sea 1920_1080.png',
    ),
    ...none('Marathon_2003.jpg', 'Photo 2003.jpg', 'Us 1985-1990.jpg', 'Plans 2099.jpg', 'IMG_1985 May.jpg'),
  };
  expect(readAll(table, dateInName)).toEqual(table);
});

test("a folder's name gives a date, unless it is a serial number, a backup's or far above", () => {
  const table = {
    '1985-07-14 Wedding': '1985-07-14',
    '1985-07-14 Wedding/images': '1985-07-14',
    '2003/10/10': '2003-10-10',
    '2003/10/10/Party/raw': '2003-10-10',
    '2003/07 July': '2003-07',
    '2003/July/14': '2003-07-14',
    '2003/07-14 Party': '2003-07-14',
    '2003/07 Party': '2003',
    '2003/2003-07': '2003-07',
    '2003/13': '2003',
    'Takeout/Google Photos/Photos from 2002': '2002',
    '1998/Xmas': '1998',
    '1998/Exported 2020-01-05': '1998',
    'Italy2003/DCIM/100CANON': '2003',
    'Backup/1985-07-14 Wedding/Church': '1985-07-14',
    ...none('DCIM/100CANON', 'DCIM/100_2003', 'Windows 2000 wallpapers', 'Roll 1987', '1920x1080', '1980s'),
    ...none(
      'Photos 1998-2003',
      'Backup 2020-01-05/Trip',
      'backups/2020-01-05/Trip',
      '2020-01-05-120000/Disk/Trip',
    ),
    ...none('takeout-20240101T120000Z-001/Takeout/Trip', 'Laptop 2020/Users/me/Trip', '2020/a/b/c/d'),
    ...none('media/2003-1A2B/DCIM', 'tmp.a2003b', 'job-2003'),
  };
  expect(readAll(table, (path) => dateOfFolder(join(sep, path)))).toEqual(table);
});

test('any name is read without an error, and gives a possible date or none', () => {
  const pieces = ['1998', '2003', '00', '7', '12', '31', 'Dec', 'x', '-', '.', '_', ' ', sep, 'é', '\udc80'];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 12 }), (parts) => {
      for (const date of [dateInName(parts.join('')), dateOfFolder(parts.join(''))])
        if (date) expect(readDate(knownPart(date))).toEqual(date);
    }),
    { seed: Number(process.env.TINTYPE_SEED ?? 1), numRuns: 500 },
  );
});

test.each([
  ['1985', '1985'],
  ['1985-07', '1985/1985-07'],
  ['1985-07-14', '1985/1985-07-14'],
])('%s is filed in %s, which suggests it again', (date, album) => {
  expect(albumByDate(readDate(date))).toBe(join(album));
  expect(dateOfFolder(join(sep, album))).toEqual(readDate(date));
});

test("a folder's guess beats a file's time outside its span, for a photo and for its album", async () => {
  const folder = await folderWith({
    'Old/1998/Xmas/a.jpg': plain,
    'Old/1998/Xmas/inside.jpg': plain,
    'Old/1998/Dec 1997.jpg': plain,
    'Scans/1985-07-14 Wedding/b.jpg': plain,
    'Scans/Loose/c.jpg': plain,
  });
  utimesSync(join(folder, 'Old/1998/Xmas/inside.jpg'), 0, new Date(1998, 11, 24, 18));
  expect(await datesIn(folder)).toMatchObject({
    'Old/1998/Xmas/a.jpg': '1998 folder',
    'Old/1998/Xmas/inside.jpg': '1998-12-24T18:00:00 file',
    'Old/1998/Dec 1997.jpg': '1997-12 name',
    'Scans/1985-07-14 Wedding/b.jpg': '1985-07-14 folder',
  });
  expect((await tintype(folder, 'tree')).stdout).toMatch(/Old +1997-12 .*Scans +~1985-07-14/s);
  renameSync(join(folder, 'Old/1998'), join(folder, 'Old/1999'));
  expect((await tintype(folder, 'tree')).stdout).toMatch(/Xmas +~1999 /);
});

const wedding = () =>
  folderWith({
    '1985-07 Wedding/a.jpg': plain,
    '1985-07 Wedding/Church/b.jpg': plain,
    '1985-07 Wedding/Church/b.jpg.xmp': xmpPacket('xmp:Rating="4"'),
    '1985-07 Wedding/dated.jpg': picture({ taken: '1985:07:14 12:00:00' }),
    '2020 Best/': null,
  });

test.each([
  ['move', '1985-07 Wedding/a.jpg', '1985-07 Wedding/Church/b.jpg', '--into', '2020 Best'],
  ['copy', '1985-07 Wedding/a.jpg', '1985-07 Wedding/Church/b.jpg', '--into', '2020 Best'],
  ['move', '1985-07 Wedding/Church', '--into', '2020 Best'],
  ['copy', '1985-07 Wedding/Church', '--into', '2020 Best'],
  ['rename', '1985-07 Wedding', 'Wedding'],
  ['rename', '1985-07 Wedding', '1985 Wedding'],
])('a guess stays the same guess after %s %s, and undo leaves no trace', async (...words) => {
  const folder = await wedding();
  const before = snapshot(folder);
  expect(await tintype(folder, ...words)).toMatchObject({ status: 0 });
  const photos = (await json(folder, 'list')).filter(({ path }) => !path.endsWith('dated.jpg'));
  expect(photos.some(({ path }) => !path.startsWith('1985-07'))).toBe(true);
  for (const { path, ...photo } of photos) {
    const rating = path.endsWith('b.jpg') ? 4 : null;
    expect(photo, path).toMatchObject({
      taken: '1985-07-01T00:00:00',
      precision: 'month',
      dateSource: 'folder',
      rating,
    });
  }
  if (words[0] === 'copy') expect(snapshot(folder)).toMatchObject(before);
  await runEach(folder, 'undo');
  expect(snapshot(folder)).toEqual(before);
});

test('no sidecar is written where the date stays, or where an album is given another', async () => {
  const folder = await wedding();
  await tintype(folder, 'move', '1985-07 Wedding/a.jpg', '--into', '1985-07 Wedding/Church');
  await tintype(folder, 'rename', '1985-07 Wedding', '1986 Wedding');
  expect(await datesIn(folder)).toMatchObject({ '1986 Wedding/Church/a.jpg': '1986 folder' });
  expect(filesIn(folder).filter((name) => name.endsWith('.xmp'))).toHaveLength(1);
});

test("a file's time that its folder bears out survives a move into another year", async () => {
  const folder = await folderWith({ '1998/a.jpg': plain });
  utimesSync(join(folder, '1998/a.jpg'), 0, new Date(1998, 11, 24, 18));
  await runEach(folder, 'move 1998/a.jpg --into 2020');
  expect(await datesIn(folder)).toEqual({ '2020/a.jpg': '1998-12-24T18:00:00 file' });
});

test('a sidecar that cannot be read holds up no move, and is left as it is', async () => {
  const folder = await folderWith({ '1998/a.jpg': plain, '1998/a.jpg.xmp': '<x:xmpmeta><' });
  const { stderr } = await tintype(folder, 'move', '1998/a.jpg', '--into', 'Best');
  expect(stderr).toContain('its date may change');
  expect(readFileSync(join(folder, 'Best/a.jpg.xmp'), 'utf8')).toBe('<x:xmpmeta><');
});

test('a guess survives a rotation within its span, and goes into an edited copy as a guess', async () => {
  const year = new Date().getFullYear();
  const folder = await folderWith({ [`${year}/a.jpg`]: plain, '1985/b.jpg': plain });
  utimesSync(join(folder, `${year}/a.jpg`), 0, new Date(2001, 0, 1));
  await runEach(folder, `rotate ${year}/a.jpg`, 'edit 1985/b.jpg --brightness 0.1 --out Edited');
  expect(await datesIn(folder)).toMatchObject({
    [`${year}/a.jpg`]: `${year} folder`,
    'Edited/b.jpg': '1985 folder',
  });
});

test('a date from a name survives a new name that gives it more roughly', async () => {
  const folder = await folderWith({ 'IMG_20170201_101501.jpg': plain });
  await tintype(folder, 'rename', 'IMG_20170201_101501.jpg', 'Skiing 2017');
  expect(await datesIn(folder)).toEqual({ 'Skiing 2017.jpg': '2017-02-01T10:15:01 sidecar' });
});

test('when a file was last saved gives way to an older name or folder, and a rough name to a finer guess', async () => {
  const saved = (seed, DateTime) => picture({ seed, exif: { IFD0: { DateTime } } });
  const folder = await folderWith({
    '1985-07-14 bride.jpg': saved(1, '2020:05:05 10:00:00'),
    '1985-07-14 Wedding/1.jpg': saved(2, '2020:05:05 10:00:00'),
    '1985-07-14 Wedding/Anna 1985.jpg': plain,
    '1985-07-14 Wedding/Scan_20200505.jpg': plain,
    '2002/new year.jpg': saved(3, '2003:01:01 00:10:00'),
  });
  const wedding = ['1.jpg', 'Anna 1985.jpg', 'Scan_20200505.jpg'];
  const dates = (album) => ({
    '1985-07-14 bride.jpg': '1985-07-14 name',
    ...Object.fromEntries(wedding.map((name) => [`${album}/${name}`, '1985-07-14 folder'])),
    '2002/new year.jpg': '2003-01-01T00:10:00 exif',
  });
  expect(await datesIn(folder)).toEqual(dates('1985-07-14 Wedding'));
  const backup = await tintype(folder, 'export', '1985-07-14 Wedding', '--originals', '--out', 'w.zip');
  expect(backup.stderr).toContain('3 photos are dated only by a folder');
  await tintype(folder, 'rename', '1985-07-14 Wedding', 'Wedding');
  expect(await datesIn(folder)).toEqual(dates('Wedding'));
});

test("an old file keeps its time in this year's album, and of two copies the dated one is imported", async () => {
  const folder = await folderWith({
    'in/old.jpg': picture({ seed: 1 }),
    'a/1.jpg': plain,
    'b/1985/1.jpg': plain,
  });
  utimesSync(join(folder, 'in/old.jpg'), 1e9, 1e9);
  await runEach(folder, 'import in --into lib/2024', 'import a b --into lib --by-date');
  expect(await datesIn(folder, 'lib')).toEqual({
    'lib/1985/1.jpg': '1985 folder',
    'lib/2024/old.jpg': '2001-09-09T01:46:40 file',
  });
});

test("the day on which a scanner digitised a print gives way to its folder's, and a camera's does not", async () => {
  const digitised = (Model, more) =>
    picture({ exif: { IFD0: { Model }, IFD2: { DateTimeDigitized: '2024:04:17 10:15:00', ...more } } });
  const folder = await folderWith({
    '1985-07-14 Wedding/flatbed.jpg': digitised('Perfection V600'),
    '1985-07-14 Wedding/film.jpg': digitised('Nikon SUPER COOLSCAN 5000 ED'),
    '1985-07-14 Wedding/corrected.jpg': digitised('CanoScan', { DateTimeOriginal: '1987:01:02 03:04:05' }),
    '1985-07-14 Wedding/camera.jpg': digitised('Canon EOS 5D'),
    'Scans/loose.jpg': digitised('Perfection V600'),
  });
  const days = (await json(folder, 'list')).map(({ path, taken }) => [
    path.split('/')[1],
    taken.slice(0, 10),
  ]);
  expect(Object.fromEntries(days)).toEqual({
    ...{ 'flatbed.jpg': '1985-07-14', 'film.jpg': '1985-07-14', 'corrected.jpg': '1987-01-02' },
    ...{ 'camera.jpg': '2024-04-17', 'loose.jpg': '2024-04-17' },
  });
});

test("an album's date is shown no more exactly than it is known", async () => {
  const folder = await folderWith({ 'Old/Rome 1962/a.jpg': plain, 'Old/Farm/1974-06 Hay.jpg': plain });
  expect((await tintype(folder, 'tree', 'Old')).lines.map((line) => line.split(/ {2,}/)[1])).toEqual([
    '1974-06',
    '1974-06',
    '~1962',
  ]);
  expect(await json(folder, 'tree', 'Old')).toMatchObject({ date: '1974-06-01T00:00:00' });
});
