import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { be16, be32, bytesOf, le16 } from '../../fixtures/exif.js';
import { inMemory } from '../../source/metadata/containers/bytes.js';
import { headerOf, readingOf } from '../../source/metadata/read.js';
import { Failure } from '../../source/system/errors.js';
import { folderWith } from '../support/folders.js';
import {
  avchd,
  avi,
  bareDirectory,
  box,
  chunk,
  clip,
  clips,
  list,
  movieWith,
  tagsIn,
} from '../support/media/clips.js';
import { damagedClips } from '../support/media/damage.js';
import { picture } from '../support/pictures.js';
import { json, testWith, tintype } from '../support/program.js';
import { runs } from '../support/thorough.js';

const withPrograms = testWith('ffmpeg', 'exiftool');

/** In a zone that none of the clips is from. */
async function listed(folder, describe) {
  const photos = await json(folder, 'list', { env: { TZ: 'America/New_York' } });
  return Object.fromEntries(photos.map((photo) => [photo.path.split('/').pop(), describe(photo)]));
}

const dateOf = ({ taken, offset, dateSource }) => (dateSource === 'file' ? null : taken + (offset ?? ''));

withPrograms(
  'every container is listed with the size at which it is shown, its length and its date',
  async () => {
    const expected = {
      'jpeg.avi': ['avi', 96, 64, '2015-06-07T08:09:10'],
      'wide.avi': ['avi', 128, 64, null],
      'tape.avi': ['avi', 1024, 576, '2015-06-07T08:09:10'],
      'camcorder.m2ts': ['mts', 128, 64, null],
      'hdv.m2t': ['mts', 114, 64, null],
      'first.mpg': ['mpg', 96, 64, null],
      'second.mod': ['mpg', 114, 64, null],
      // These hold UTC, and were taken in Iceland.
      'film.mkv': ['mkv', 128, 64, '2015-06-07T08:09:10+00:00'],
      'web.webm': ['webm', 96, 64, '2015-06-07T08:09:10+00:00'],
      'windows.wmv': ['wmv', 128, 64, '2015-06-07T08:09:10+00:00'],
    };
    const files = await clips(...Object.keys(expected));
    const folder = await folderWith(files);
    expect(await listed(folder, (photo) => [photo.format, photo.width, photo.height, dateOf(photo)])).toEqual(
      expected,
    );
    for (const [name, file] of Object.entries(files))
      expect(headerOf(inMemory(file), name).movie.seconds, name).toBeCloseTo(
        name === 'tape.avi' ? 0.08 : 1,
        0.7,
      );
  },
);

withPrograms('sound, source code and menus are no photos, and a clip that is ruined is named', async () => {
  const folder = await folderWith({
    ...(await clips('sound.wmv', 'sound.mkv', 'sound.m2ts')),
    'index.mts': 'Generated();\n'.repeat(100),
    'go.mod': 'module example\n',
    'tune.mod': Buffer.alloc(2000, 1),
    'VIDEO_TS.VOB': clip('second.mod'),
    'VTS_01_1.VOB': clip('second.mod'),
    'zeros.mts': Buffer.alloc(2000),
    'cut.avi': (await clip('jpeg.avi')).subarray(0, 100),
  });
  const { status, lines, stderr } = await tintype(folder, 'list');
  expect([status, lines]).toEqual([0, [expect.stringContaining('VTS_01_1.VOB')]]);
  expect(stderr.match(/\w+\.\w+(?=:)/g).sort()).toEqual(['cut.avi', 'zeros.mts']);
});

testWith('exiftool')("an AVI is dated in each maker's way, as exiftool dates it", async () => {
  const [date, ctime] = ['2003:03:09 15:04:00', 'Sun Mar  9 15:04:00 2003'];
  const spellings = [
    `${ctime}\n\0`,
    'SUN MAR 09 15:04:00 2003',
    '2003/ 3/ 9  3:04PM',
    '2003/03/09/ 15:04',
    '2003-03-09  15:04:00\0\0',
    date,
  ];
  const nikon = (tag, text) => [le16(tag), le16(text.length + 1), `${text}\0`];
  const pentax = (tag, count, ...value) => [be16(tag), be16(7), be32(count), Buffer.of(...value)];
  const olympus = bytesOf(
    'OLYMDigital Camera',
    'OLYMPUS'.padEnd(26, '\0'),
    'FE5020'.padEnd(87, '\0'),
    ctime,
    Buffer.alloc(200),
  );
  const folder = await folderWith({
    ...Object.fromEntries(spellings.map((text, at) => [`${at}.avi`, avi({ inHeader: chunk('IDIT', text) })])),
    'info.avi': avi({ after: list('INFO', chunk('ICRD', '2003-03-09'), chunk('IDIT', ctime)) }),
    'FUJIFILM.avi': avi({
      inStream: chunk('strd', 'AVIF\0\0\0\0', bareDirectory('II', 0, 'FUJIFILM', date)),
    }),
    'CASIO.avi': avi({ after: chunk('JUNK', 'QVMI\0\0\0\0\0\0', bareDirectory('MM', 10, 'CASIO', date)) }),
    'NIKON.avi': avi({ after: list('ncdt', chunk('nctg', nikon(3, 'NIKON'), nikon(0x13, date))) }),
    'OLYMPUS.avi': avi({ after: chunk('JUNK', olympus) }),
    'PENTAX.avi': avi({
      after: list(
        'hydt',
        chunk(
          'hymn',
          'PENTAX \0MM',
          be16(2),
          pentax(6, 4, 7, 0xd3, 3, 9),
          pentax(7, 3, 15, 4, 0, 0),
          be32(0),
        ),
      ),
    }),
  });
  const tags = tagsIn(folder);
  for (const [name, photo] of Object.entries(await listed(folder, (one) => one))) {
    const { DateTimeOriginal, DateTime1, Date, Time } = tags[name];
    expect([date, ctime], name).toContain(DateTimeOriginal ?? DateTime1 ?? `${Date} ${Time}`);
    expect([dateOf(photo), photo.make], name).toEqual([
      '2003-03-09T15:04:00',
      /^[A-Z]+/.exec(name)?.[0] ?? null,
    ]);
    delete tags[name];
  }
  expect(tags).toEqual({});
});

withPrograms("an AVCHD clip has the camcorder's clock, zone, name and location", async () => {
  const folder = await folderWith({ 'a.mts': await avchd(), 'b.mts': await avchd('27', 0) });
  const tags = tagsIn(folder);
  const photos = await listed(folder, (photo) => photo);
  expect(Object.values(photos).map(dateOf)).toEqual([
    '2012-07-08T09:10:11+02:00',
    '2012-07-08T09:10:11-03:30',
  ]);
  expect(tags['b.mts'].DateTimeOriginal).toBe('2012:07:08 09:10:11-03:30');
  expect(photos['a.mts']).toMatchObject({
    make: 'Sony',
    model: tags['a.mts'].Model,
    location: { latitude: expect.closeTo(tags['a.mts'].GPSLatitude), longitude: expect.closeTo(-21.9) },
  });
});

async function moviesByMaker() {
  const date = '2015:06:07 17:09:10';
  const thumbnail = await picture({ taken: date, width: 16, height: 16 });
  const exif = bytesOf(Buffer.of(0xff, 0xd8), thumbnail.subarray(thumbnail.indexOf('Exif') - 4));
  const nikon = (tag, text) => [be32(tag), be16(2), be16(text.length + 1), `${text}\0`];
  const goPro = (name, type, value) => [name, type, Buffer.of(value.length), be16(1), value];
  const keys = box('keys', be32(0), be32(1), box('mdta', 'com.samsung.android.utc_offset'));
  const samsung = [
    box('hdlr', Buffer.alloc(8), 'mdta', Buffer.alloc(13)),
    keys,
    box('ilst', box('\0\0\0\x01', box('data', be32(1), be32(0), '+0900'))),
  ];
  const sony = '<NonRealTimeMeta><CreationDate value="2015-06-07T17:09:10+09:00"/></NonRealTimeMeta>';
  const zone = [be16(1), be16(12), be32(0x0b), be16(0x55c4), be16(0), be16(540)];
  const parts = {
    apple: { userData: box('date', '2015-06-07T17:09:10+0900') },
    samsung: { inMovie: box('meta', samsung) },
    sony: { after: box('meta', be32(0), box('xml ', be32(0), sony)) },
    handycam: {
      inMovie: box('uuid', Buffer.from('55534d5421d24fcebb88695cfac9c740', 'hex'), box('MTDT', zone)),
    },
    canon: { userData: box('CNTH', box('CNDA', exif)) },
    panasonic: { userData: box('PANA', Buffer.alloc(0x4080), exif) },
    fujifilm: { userData: box('MVTG', Buffer.alloc(16), bareDirectory('II', 0, 'FUJIFILM', date)) },
    nikon: { userData: box('NCDT', box('NCTG', nikon(0x12, date), nikon(0x19, '+09:00'))) },
    hero12: { userData: box('GPMF', goPro('TZON', 's', be16(540))) },
    hero6: { userData: box('GPMF', goPro('MINF', 'c', 'HERO6 Black\0')) },
    compact: { userData: box('TAGS', 'PENTAX DIGITAL CAMERA\0') },
  };
  return Object.fromEntries(
    await Promise.all(
      Object.entries(parts).map(async ([name, part]) => [`${name}.mp4`, await movieWith(part)]),
    ),
  );
}

withPrograms(
  "an MP4 takes its zone from its maker's fields, and a header in local time is not shifted",
  async () => {
    const files = await moviesByMaker();
    const folder = await folderWith(files);
    const isLocal = (name) => /hero6|compact/.test(name);
    const expected = Object.keys(files).map((name) => [
      name,
      isLocal(name) ? '2015-06-07T08:09:10' : '2015-06-07T17:09:10+09:00',
    ]);
    expect(await listed(folder, dateOf)).toEqual(Object.fromEntries(expected));

    const out = await folderWith();
    await tintype(folder, 'export', '.', '--out', join(out, 'copies'));
    expect(await listed(out, dateOf)).toMatchObject({
      'apple.mp4': '2015-06-07T17:09:10+09:00',
      'canon.mp4': '2015-06-07T17:09:10+09:00',
      'samsung.mp4': '2015-06-07T17:09:10+09:00',
    });
  },
);

test('however large a file is, and whatever follows its first bytes, little of it is read', () => {
  const packet = bytesOf('G\x1f', Buffer.alloc(186, 0x10));
  const endless = {
    'a.mts': ['', packet],
    'a.mpg': [Buffer.of(0, 0, 1, 0xba), Buffer.of(0, 0, 1)],
    'a.avi': ['RIFF\0\0\0\0AVI ', chunk('JUNK')],
    'a.mkv': [Buffer.from('1a45dfa38018538067ff', 'hex'), Buffer.of(0xec, 0x80)],
    'a.wmv': [
      Buffer.from('3026b2758e66cf11a6d900aa0062ce6cffffffffff000000000000000000', 'hex'),
      bytesOf(Buffer.alloc(16), Buffer.of(24), Buffer.alloc(7)),
    ],
  };
  for (const [name, [first, repeated]] of Object.entries(endless)) {
    const start = Buffer.from(first);
    let total = 0;
    const read = (offset, length) => {
      total += length;
      const skip = Math.max(0, offset - start.length) % repeated.length;
      return Buffer.concat(
        [start.subarray(offset), Buffer.alloc(skip + length, repeated).subarray(skip)],
        length,
      );
    };
    const peek = (offset, length) => ({ buffer: read(offset, length), start: 0, end: length });
    expect(() => headerOf({ size: 1e11, read, peek }, name), name).toThrow(Failure);
    expect(total, name).toBeLessThan(5e6);
  }
});

withPrograms('a damaged clip is read or refused', async () => {
  const samples = {
    ...(await clips('jpeg.avi', 'tape.avi', 'hdv.m2t', 'first.mpg', 'second.mod', 'film.mkv', 'windows.wmv')),
    ...(await moviesByMaker()),
    'avchd.mts': await avchd(),
    'maker.avi': avi({
      inStream: chunk('strd', 'AVIF\0\0\0\0', bareDirectory('II', 0, 'FUJIFILM', '2003:03:09 15:04:00')),
    }),
  };
  for (const [name, file] of Object.entries(samples)) {
    const outcomes = new Set();
    const read = (copy) => {
      try {
        const { width = 0, seconds = 0, captured } = readingOf(headerOf(inMemory(copy), name));
        expect([width >= 0, seconds >= 0 && seconds < Infinity]).toEqual([true, true]);
        if (captured) expect(captured.taken).toMatch(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d$/);
        outcomes.add('read');
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
      }
    };
    fc.assert(fc.property(damagedClips(file), read), { numRuns: runs({ quick: 20, thorough: 100 }) });
    expect(outcomes, name).toContain('read');
  }
});

testWith('ffmpeg')('a tape that starts with seconds of black has a poster from after them', async () => {
  const folder = await folderWith();
  const input = ['-f', 'lavfi', '-i', 'color=white:size=64x48:rate=5:duration=9'];
  execFileSync('ffmpeg', ['-v', 'error', ...input, '-vf', 'fade=in:start_time=3:duration=0.2', 'tape.avi'], {
    cwd: folder,
  });
  await tintype(folder, 'thumbs', '.');
  const { channels } = await sharp(join(folder, 'thumbnails/tape.avi.jpg')).stats();
  expect(channels[0].mean).toBeGreaterThan(200);
});
