import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dateInName } from '../../../source/metadata/dates/in-names.js';
import { readDate } from '../../../source/metadata/dates/wall-clock.js';
import { namespaces, readXmp } from '../../../source/metadata/xmp/read.js';
import { filesIn, folderWith } from '../../support/folders.js';
import { exifSegment, iptcSegment, jpegWith, movie, segment } from '../../support/media/cameras.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, tintype } from '../../support/program.js';

const datesIn = async (folder, TZ = 'UTC') =>
  Object.fromEntries(
    (await json(folder, 'list', { env: { TZ } })).map(({ path, taken, dateSource }) => [
      path,
      `${taken} ${dateSource}`,
    ]),
  );

test.each([
  ['2019:06:01 12:30:45', '2019-06-01T12:30:45', null],
  ['2019-06-01 12:30:45', '2019-06-01T12:30:45', null],
  ['2019/06/01 12:30:45', '2019-06-01T12:30:45', null],
  ['2019.06.01 12.30.45', '2019-06-01T12:30:45', null],
  ['2019-06-01T12:30:45.120+09:00', '2019-06-01T12:30:45', '+09:00'],
  ['2019-06-01T12:30Z', '2019-06-01T12:30:00', '+00:00'],
  ['2019:06:01 12:30', '2019-06-01T12:30:00', null],
  ['2019: 6: 1  2: 3: 4', '2019-06-01T02:03:04', null],
  ['20190601T123045-0330', '2019-06-01T12:30:45', '-03:30'],
  ['2019:06:01 24:10:00', '2019-06-01T00:10:00', null],
  ['Sat Jun  1 12:30:45 2019', '2019-06-01T12:30:45', null],
  ['25/06/2019 1:30 PM', '2019-06-25T13:30:00', null],
  ['1956:07:04 09:00:00', '1956-07-04T09:00:00', null],
])('%s is read', (written, taken, offset) => {
  expect(readDate(written)).toEqual({ taken, offset });
});

test.each([
  '0000:00:00 00:00:00',
  '    :  :     :  :  ',
  '',
  '2019:02:30 10:00:00',
  '2019:13:01 10:00:00',
  '06/07/2019',
  'unknown',
])('"%s" is no date', (written) => {
  expect(readDate(written)).toBeUndefined();
});

test("a date in EXIF's spelling is read as the same date in any other, possible or not", () => {
  const upTo = (last) => Array.from({ length: last + 1 }, (_, number) => String(number).padStart(2, '0'));
  const days = ['1825', '1900', '2020'].flatMap((year) =>
    upTo(13).flatMap((month) => upTo(32).map((day) => [year, month, day])),
  );
  for (const time of ['00:00:00', '23:59:59', '24:10:00', '25:00:00', '12:60:00', '12:00:60']) {
    const readWith = (mark) => days.map((day) => readDate(`${day.join(mark)} ${time}`));
    expect(readWith(':')).toEqual(readWith('-'));
  }
});

test.each([
  ['IMG-20201018-WA0007.jpg', '2020-10-18T00:00:00'],
  ['Screenshot_20240417-101500.png', '2024-04-17T10:15:00'],
  ['Screenshot 2021-03-04 at 1.05.06 PM.png', '2021-03-04T13:05:06'],
  ['signal-2022-01-02-030405.jpg', '2022-01-02T03:04:05'],
  ['FB_IMG_1600000000000.jpg', '2020-09-13T12:26:40'],
  ['DSC_20481234.jpg', undefined],
  ['ab20190601cdef0123456789abcdef.jpg', undefined],
])('the name %s gives %s', (name, taken) => {
  expect(dateInName(name)?.taken).toBe(taken);
});

test('the first usable source wins, all the way down the table', async () => {
  const stamp = (year) => `${year}:06:01 12:00:00`;
  const plain = await picture();
  // Each file lacks one more source than the last, and each source has a year of its own.
  const files = {};
  for (let first = 0; first <= 9; first++) {
    const has = (rank, value) => (rank >= first ? value : undefined);
    const name = `${first}/${has(8, 'IMG_20080601_120000') ?? 'plain'}.jpg`;
    const xmp = [
      has(2, 'photoshop:DateCreated="2002-06-01T12:00:00"'),
      has(5, 'xmp:CreateDate="2005-06-01T12:00:00"'),
    ];
    files[name] = jpegWith(
      plain,
      exifSegment({
        0x132: has(7, stamp(2007)),
        0x8769: {
          below: { 0x9003: has(1, stamp(2001)) ?? '0000:00:00 00:00:00', 0x9004: has(4, stamp(2004)) },
        },
      }),
      segment(0xe1, 'http://ns.adobe.com/xap/1.0/\0', xmpPacket(xmp.join(' '))),
      iptcSegment(has(3, { 55: '20030601', 60: '120000' }) ?? {}),
    );
    if (has(0, true)) files[`${name}.xmp`] = xmpPacket('exif:DateTimeOriginal="2000-06-01T12:00:00"');
    // Takeout's time would be a correction if it were years from the file's own.
    if (has(6, true))
      files[`${name}.json`] = JSON.stringify({
        photoTakenTime: { timestamp: String(Date.UTC(2000 + first, 5, 1, 12) / 1000) },
      });
  }
  const folder = await folderWith(files);
  utimesSync(join(folder, '9/plain.jpg'), 0, Date.UTC(2009, 5, 1, 12) / 1000);
  expect(Object.values(await datesIn(folder))).toEqual(
    ['sidecar', 'exif', 'xmp', 'iptc', 'exif', 'xmp', 'takeout', 'exif', 'name', 'file'].map(
      (source, rank) => `${2000 + rank}-06-01T12:00:00 ${source}`,
    ),
  );
});

test('the zone of the machine shifts no wall clock, and only a UTC source that gives no zone away', async () => {
  const folder = await folderWith({
    'gap.jpg': picture({ taken: '2024:03:31 02:30:00' }),
    '20211216_204810.mp4': movie({ created: '2021-12-17T02:48:48', seconds: 38 }),
    'apple.mov': movie({ created: '2021-07-01T03:00:00', zoned: '2021-07-01T12:00:00+0900', brand: 'qt  ' }),
    'utc.mp4': movie({ created: '2021-01-10T10:00:00' }),
  });
  for (const [zone, hour] of [
    ['UTC', 10],
    ['Europe/Berlin', 11],
    ['Pacific/Auckland', 23],
  ]) {
    expect(await datesIn(folder, zone)).toEqual({
      'gap.jpg': '2024-03-31T02:30:00 exif',
      '20211216_204810.mp4': expect.stringMatching(/^2021-12-16T20:48:\d\d video/),
      'apple.mov': '2021-07-01T12:00:00 video',
      'utc.mp4': `2021-01-10T${hour}:00:00 video`,
    });
  }
});

test('a photo from New Year in Tokyo is filed under that day in New York', async () => {
  const folder = await folderWith({
    'card/a.jpg': picture({ taken: '2020:01:01 10:26:00', exif: { IFD2: { OffsetTimeOriginal: '+09:00' } } }),
  });
  await tintype(folder, 'import', 'card', '--into', 'library', '--by-date', {
    env: { TZ: 'America/New_York' },
  });
  expect(filesIn(join(folder, 'library'))).toEqual(['2020/2020-01-01/a.jpg']);
  expect(await json(folder, 'list', 'library')).toMatchObject([{ offset: '+09:00' }]);
});

test('a date from before 1970, and one known only to the year, sort where they belong', async () => {
  const folder = await folderWith({
    'a.jpg': picture({ taken: '1999:01:01 00:00:00' }),
    'b.jpg': picture({ xmp: xmpPacket('photoshop:DateCreated="1978"') }),
    'c.jpg': picture({ taken: '1956:07:04 09:00:00' }),
  });
  expect((await json(folder, 'list')).map(({ taken, precision }) => [taken, precision])).toEqual([
    ['1956-07-04T09:00:00', undefined],
    ['1978-01-01T00:00:00', 'year'],
    ['1999-01-01T00:00:00', undefined],
  ]);
});

test("only the photo's own XMP properties count, under whatever prefix, and not those of its sources", () => {
  const packet = `<rdf:RDF xmlns:rdf="${namespaces.rdf}"><rdf:Description xmlns:xap="${namespaces.xmp}" xmlns:exif="urn:other"
    note="a > b" xap:Rating='3' exif:DateTimeOriginal="1999">
    <mm:Pantry><rdf:Bag><rdf:li><rdf:Description xap:CreateDate="2001"><dc:subject>no</dc:subject></rdf:Description></rdf:li></rdf:Bag></mm:Pantry>
    <!-- <xap:CreateDate>2002</xap:CreateDate> -->
    <p:DateCreated xmlns:p="${namespaces.photoshop}"><![CDATA[2003]]></p:DateCreated><dc:subject/>
  </rdf:Description></rdf:RDF>`;
  expect(Object.fromEntries(readXmp(packet))).toEqual({
    'xmp:Rating': ['3'],
    'photoshop:DateCreated': ['2003'],
    'dc:subject': [],
  });
});
