import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inOrderTaken } from '../../../source/library/order.js';
import { takenOf } from '../../../source/metadata/dates/taken.js';
import { takenAt } from '../../../source/metadata/dates/wall-clock.js';
import { dateOf, datesIn } from '../../support/dates.js';
import { filesIn, folderWith } from '../../support/folders.js';
import { exifSegment, jpegWith, movie } from '../../support/media/cameras.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, runEach, tintype } from '../../support/program.js';

const plain = await picture();
const shot = (taken, offset, subsecond) =>
  jpegWith(
    plain,
    exifSegment({ 0x10f: 'Canon', 0x8769: { below: { 0x9003: taken, 0x9011: offset, 0x9291: subsecond } } }),
  );
const takeout = (time, geoData) =>
  JSON.stringify({ photoTakenTime: { timestamp: String(Date.parse(`${time}Z`) / 1000) }, geoData });
const inNewYork = { env: { TZ: 'America/New_York' } };

/** Each row is a file's name, its content, the date that it should have, and its sidecars by their endings. */
async function expectDates(rows, ...words) {
  const files = rows.flatMap(([name, content, , sidecars = {}]) => [
    [name, content],
    ...Object.entries(sidecars).map(([ending, text]) => [name.replace(/\.\w+$/, ending), text]),
  ]);
  const folder = await folderWith(Object.fromEntries(files));
  expect(await datesIn(folder, ...words)).toEqual(
    Object.fromEntries(rows.map(([name, , date]) => [name, date])),
  );
  return folder;
}

test('a date is read as far as it is known, and a dash after the minutes starts an offset', () =>
  expectDates([
    ['a.jpg', shot('1993:00:00 00:00:00'), '1993 exif'],
    ['b.jpg', shot('1993:08:00'), '1993-08 exif'],
    ['c.jpg', shot('1993:08:     :  :  '), '1993-08 exif'],
    [
      'd.jpg',
      plain,
      '2019-06-01T14:30:00-08:00 sidecar',
      { '.xmp': xmpPacket('photoshop:DateCreated="2019-06-01T14:30-08:00"') },
    ],
    ['e.jpg', shot('2019-06-01 14-30-08'), '2019-06-01T14:30:08 exif'],
  ]));

test('what a device without a clock writes is skipped, and a New Year that is meant is not', () =>
  expectDates([
    ['IMG_20170201_101501.jpg', shot('2002:12:08 12:00:00'), '2017-02-01T10:15:01 name'],
    ['IMG_20170201_101502.jpg', shot('1970:01:01 00:00:00'), '2017-02-01T10:15:02 name'],
    ['IMG_20170201_101503.jpg', shot('1980:01:01 00:00:00'), '2017-02-01T10:15:03 name'],
    ['IMG_20170201_101504.jpg', shot('2000:01:01 00:03:12'), '2017-02-01T10:15:04 name'],
    [
      'IMG_20170201_101505.jpg',
      shot('2002:12:08 12:00:00'),
      '2017-02-01T10:15:05 name',
      {
        '.jpg.xmp': xmpPacket('exif:DateTimeOriginal="2002:12:08 12:00:00"'),
        '.jpg.json': takeout('2002-12-08T11:00:00'),
      },
    ],
    ['VID_20170201_101506.mp4', movie({ created: '1970-01-01T00:00:09' }), '2017-02-01T10:15:06 name'],
    ['2016/a.jpg', shot('1970:01:01 00:00:00'), '2016 folder'],
    ['2016/b.jpg', shot('1980:01:01 00:00:00'), '1980-01-01T00:00:00 exif'],
    ['IMG_20170201_101507.jpg', shot('1975:01:01 00:00:00'), '1975-01-01T00:00:00 exif'],
    ['Scan_20170201_101508.jpg', shot('2001:01:01 00:00:00'), '2001-01-01T00:00:00 exif'],
    ['IMG-20170102-WA0001.jpg', shot('2017:01:01 00:00:00'), '2017-01-01T00:00:00 exif'],
  ]));

test('a clip takes its date and its camera from its THM', async () => {
  const thumbnail = { '.THM': shot('2006:05:04 15:00:00') };
  const folder = await expectDates([
    ['MVI_1.MOV', movie(), '2006-05-04T15:00:00 exif', thumbnail],
    ['MVI_2.MOV', movie({ created: '2006-05-04T13:00:00' }), '2006-05-04T15:00:00 exif', thumbnail],
    [
      'MVI_3.MOV',
      movie({ zoned: '2021-07-01T12:00:00+0900' }),
      '2021-07-01T12:00:00+09:00 video',
      { '.THM': 'no picture' },
    ],
  ]);
  expect(await json(folder, 'info', 'MVI_1.MOV')).toMatchObject([
    { make: 'Canon', companions: ['MVI_1.THM'] },
  ]);
});

test("a UTC time takes its zone from its location or its neighbours before the machine's, and keeps it", async () => {
  const clip = movie({ created: '2020-01-01T01:30:00' });
  const sydney = { latitude: -33.87, longitude: 151.21 };
  const folder = await expectDates(
    [
      ['Tokyo/a.jpg', shot('2020:01:01 10:00:00', '+09:00'), '2020-01-01T10:00:00+09:00 exif'],
      ['Tokyo/b.mp4', clip, '2020-01-01T10:30:00+09:00 video'],
      [
        'Tokyo/c.jpg',
        plain,
        '2020-01-05T10:30:00+09:00 takeout',
        { '.jpg.json': takeout('2020-01-05T01:30:00') },
      ],
      ['Tokyo/d.jpg', shot('2020:01:09 11:00:00', '+09:00'), '2020-01-09T11:00:00+09:00 exif'],
      ['Tokyo/later.mp4', movie({ created: '2020-07-01T12:00:00' }), '2020-07-01T08:00:00 video'],
      [
        'Sydney/summer.jpg',
        plain,
        '2020-01-01T12:30:00+11:00 takeout',
        { '.jpg.json': takeout('2020-01-01T01:30:00', sydney) },
      ],
      [
        'Sydney/winter.jpg',
        plain,
        '2020-07-01T11:30:00+10:00 takeout',
        { '.jpg.json': takeout('2020-07-01T01:30:00', sydney) },
      ],
      [
        'Delhi/a.jpg',
        shot('2020:01:01 06:00:00'),
        '2020-01-01T06:00:00 exif',
        { '.jpg.json': takeout('2020-01-01T00:30:00') },
      ],
      ['Delhi/b.mp4', clip, '2020-01-01T07:00:00+05:30 video'],
    ],
    inNewYork,
  );
  expect((await json(folder, 'info', 'Tokyo/b.mp4')).map(dateOf)).toEqual([
    '2020-01-01T10:30:00+09:00 video',
  ]);
  await tintype(folder, 'move', 'Delhi/a.jpg', 'Delhi/b.mp4', '--into', 'India', inNewYork);
  await tintype(folder, 'move', 'Tokyo/b.mp4', '--into', 'Clips', inNewYork);
  expect(await datesIn(folder)).toMatchObject({
    'India/b.mp4': '2020-01-01T07:00:00+05:30 video',
    'Clips/b.mp4': '2020-01-01T10:30:00+09:00 video',
  });
});

test("Takeout's time wins where no zone explains its difference from the file's", () => {
  const google = (time) => ({ '.jpg.json': takeout(time) });
  const noon = '2019:06:01 12:00:00';
  return expectDates([
    ['years.jpg', shot(noon, '+02:00'), '1985-07-14T12:00:00+02:00 takeout', google('1985-07-14T10:00:00')],
    ['day.jpg', shot(noon, '+02:00'), '2019-06-02T12:00:00+02:00 takeout', google('2019-06-02T10:00:00')],
    ['zone.jpg', shot(noon), '2019-06-01T12:00:00 exif', google('2019-06-01T20:00:00')],
    ['seconds.jpg', shot(noon), '2019-06-01T12:00:00 exif', google('2019-06-01T06:15:07')],
    ['other zone.jpg', shot(noon, '+09:00'), '2019-06-01T12:00:00+09:00 exif', google('2019-06-01T16:00:00')],
    ['rough.jpg', shot('1993:00:00'), '1993 exif', google('1993-05-01T12:00:00')],
  ]);
});

test("the time of an upload corrects nothing, and gives way to a name's date", () => {
  const moment = Date.UTC(2021, 2, 3);
  const evidence = { fileTime: 0, sidecars: [], takeout: { moment, uploaded: moment + 2000 } };
  const captured = { taken: '2019-06-01T12:00:00', offset: null, dateSource: 'exif' };
  const sourceOf = (name, reading = {}) => takenOf({ ...evidence, name, reading }).dateSource;
  expect([sourceOf('a.jpg', { captured }), sourceOf('Dec 1998.jpg'), sourceOf('a.jpg')]).toEqual([
    'exif',
    'name',
    'takeout',
  ]);
});

test('photos run in the order taken, within a second and across zones, in a list and in a gallery', async () => {
  const files = {
    'Trip/z1.jpg': shot('2020:01:01 10:00:00', '+09:00', '25'),
    'Trip/y2.jpg': shot('2020:01:01 10:00:00', '+09:00', '5'),
    'Trip/x3.jpg': shot('2020:01:01 10:05:00'),
    'Trip/w4.jpg': shot('2020:01:01 02:10:00', '+01:00'),
    'Trip/Phone/v5.jpg': shot('2020:01:01 01:15:00', '+00:00'),
    'Trip/u6.jpg': shot('2020:01:01 10:20:00', '+09:00'),
  };
  const folder = await folderWith(files);
  expect(Object.keys(await datesIn(folder))).toEqual(Object.keys(files));
  await runEach(folder, 'gallery Trip --out site');
  expect(filesIn(join(folder, 'site'))).toContain('index.html');
  const page = readFileSync(join(folder, 'site/index.html'), 'utf8');
  expect([...new Set(page.match(/(?<=id="photo-)\w+/g))]).toEqual(['z1', 'y2', 'x3', 'w4', 'u6']);
});

test('the order is one and the same however the photos come, and true wherever offsets are known', () => {
  const photo = fc.record({
    minute: fc.nat(1200),
    offset: fc.constantFrom(null, null, '+09:00', '+01:00', '-05:00'),
    folder: fc.constantFrom('a', 'b'),
  });
  fc.assert(
    fc.property(fc.array(photo, { maxLength: 12 }), (rows) => {
      const photos = rows.map(({ minute, offset, folder }, at) => ({
        path: join(folder, `${at}.jpg`),
        taken: takenAt(1e12 + minute * 60_000),
        offset,
      }));
      const order = inOrderTaken([...photos]);
      expect(inOrderTaken(photos.toReversed())).toEqual(order);
      const moments = order.flatMap(({ taken, offset }) => (offset ? Date.parse(taken + offset) : []));
      expect(moments).toEqual(moments.toSorted((a, b) => a - b));
      const isInA = ({ path }) => path.startsWith('a');
      expect(order.filter(isInA)).toEqual(inOrderTaken(photos.filter(isInA)));
    }),
    { seed: Number(process.env.TINTYPE_SEED ?? 1), numRuns: 300 },
  );
});
