import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect } from 'vitest';
import { openClip } from '../../../source/sharing/clips/clip.js';
import { Failure } from '../../../source/system/errors.js';
import { folderWith } from '../../support/folders.js';
import { filmClip, hasClipLocation } from '../../support/media/sharing.js';
import { exiftool, testWith, tintype } from '../../support/program.js';

const test = testWith('ffmpeg', 'exiftool');

const frames = (path) =>
  execFileSync('ffmpeg', [
    '-v',
    'error',
    '-i',
    path,
    '-map',
    '0:v',
    '-map',
    '0:a',
    '-f',
    'md5',
    '-',
  ]).toString();

async function cleaned(path, metadata = 'dates') {
  const clean = path.replace(/\.\w+$/, '-clean$&');
  writeFileSync(clean, await buffer(openClip(path, metadata).read()));
  return clean;
}

async function withSubtitles(name, ...words) {
  const folder = await folderWith({
    'track.srt': '1\n00:00:00,000 --> 00:00:01,000\nGPS (64.1234, -21.9)\n',
  });
  return filmClip(join(folder, name), '-i', join(folder, 'track.srt'), '-c:s', 'mov_text', ...words);
}

test('a clip loses its location from user data, keys, XMP and trailers, and plays the same', async () => {
  const folder = await folderWith();
  const kinds = {
    'plain.mp4': [],
    'front.mp4': ['-movflags', '+faststart'],
    'fragments.mp4': ['-movflags', 'frag_keyframe+empty_moov'],
    'uncompressed-sound.mov': ['-c:a', 'pcm_s16le'],
  };
  const paths = Object.entries(kinds).map(([name, words]) => filmClip(join(folder, name), ...words));
  const tags = ['Keys:GPSCoordinates=64.1234, -21.9', 'XMP:GPSLatitude=64.1234', 'XMP:City=Reykjavik'];
  execFileSync('exiftool', [
    '-q',
    '-overwrite_original',
    ...tags.map((tag) => `-${tag}`),
    paths[0],
    paths[3],
  ]);
  appendFileSync(paths[1], 'SEFT +64.1234-021.9000/');
  for (const path of paths) {
    const clean = await cleaned(path);
    expect([hasClipLocation(path), hasClipLocation(clean)]).toEqual([true, false]);
    expect(readFileSync(clean).includes('Reykjavik')).toBe(false);
    expect(frames(clean)).toBe(frames(path));
  }
});

test('a track of positions goes, with its samples', async () => {
  const path = await withSubtitles('drone.mp4');
  const clean = await cleaned(path);
  expect([path, clean].map((each) => readFileSync(each).includes('GPS (64'))).toEqual([true, false]);
  expect(frames(clean)).toBe(frames(path));
});

test('a fragmented clip with such a track is refused', async () => {
  const path = await withSubtitles('drone.mp4', '-movflags', 'frag_keyframe+empty_moov');
  expect(() => openClip(path, 'dates')).toThrow("its location can't be removed");
});

test('dates stay, local time included, unless all metadata is to go', async () => {
  const path = filmClip(join(await folderWith(), 'phone.mov'));
  const tags = ['-Keys:GPSCoordinates=64.1234, -21.9', '-Keys:CreationDate=2021:06:01 14:00:00+02:00'];
  execFileSync('exiftool', ['-q', '-overwrite_original', ...tags, path]);
  const dates = ({ CreateDate, CreationDate }) => [CreateDate, CreationDate];
  expect(dates(exiftool(await cleaned(path)))).toEqual(['2021:06:01 12:00:00', '2021:06:01 14:00:00+02:00']);
  expect(dates(exiftool(await cleaned(path, 'none')))).toEqual(['0000:00:00 00:00:00', undefined]);
  expect(readFileSync(await cleaned(path, 'located')).equals(readFileSync(path))).toBe(true);
});

test('any part reads the same as it does within the whole', async () => {
  const clip = openClip(await withSubtitles('drone.mp4'), 'dates');
  const whole = await buffer(clip.read());
  await fc.assert(
    fc.asyncProperty(fc.nat(clip.length), fc.nat(clip.length), async (start, end) => {
      expect((await buffer(clip.read({ start, end }))).equals(whole.subarray(start, end))).toBe(true);
    }),
  );
});

test('a damaged header is cleaned or refused with a reason, and never crashes', async () => {
  const path = filmClip(join(await folderWith(), 'a.mp4'));
  const whole = readFileSync(path);
  const place = fc.integer({ min: whole.lastIndexOf('moov') - 4, max: whole.length - 1 });
  const outcomes = fc.sample(fc.array(fc.tuple(place, fc.nat(255)), { minLength: 5 }), 300).map((damage) => {
    const bytes = Buffer.from(whole);
    for (const [at, byte] of damage) bytes[at] = byte;
    writeFileSync(path, bytes);
    try {
      return openClip(path, 'dates').length === whole.length ? 'cleaned' : 'resized';
    } catch (error) {
      return error instanceof Failure ? 'refused' : error;
    }
  });
  expect(new Set(outcomes)).toEqual(new Set(['cleaned', 'refused']));
});

test('an exported clip has the date that was corrected, with or without its location', async () => {
  const folder = await folderWith();
  const apple = [
    '-movflags',
    'use_metadata_tags',
    '-metadata',
    'com.apple.quicktime.creationdate=2019-07-24T11:25:40+0200',
  ];
  const path = await filmClip(join(folder, 'a.mov'), ...apple);
  await tintype(folder, 'set', 'a.mov', '--date', '2001-02-03 04:05+01:00');
  await tintype(folder, 'export', 'a.mov', '--out', 'bare');
  await tintype(folder, 'export', 'a.mov', '--out', 'located', '--keep-location');
  for (const copy of ['bare', 'located'].map((out) => join(folder, out, 'a.mov'))) {
    expect([exiftool(copy).CreateDate, frames(copy)]).toEqual(['2001:02:03 03:05:00', frames(path)]);
    expect(readFileSync(copy).includes('2019-07-24')).toBe(false);
  }
});
