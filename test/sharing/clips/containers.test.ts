// Copies of the clips that are not MP4 or MOV.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect } from 'vitest';
import { bytesOf } from '../../../fixtures/exif.js';
import { openClip } from '../../../source/sharing/clips/clip.js';
import { Failure } from '../../../source/system/errors.js';
import { addFiles, filesIn, folderWith } from '../../support/folders.js';
import {
  avchd,
  avi,
  below,
  chunk,
  clip,
  clips,
  ffmpeg,
  list,
  playbackOf,
  tagsIn,
} from '../../support/media/clips.js';
import { damagedClips } from '../../support/media/damage.js';
import { picture } from '../../support/pictures.js';
import { runEach, testWith, tintype } from '../../support/program.js';
import { runs } from '../../support/thorough.js';

const test = testWith('ffmpeg', 'exiftool');

const secret = 'GPS 64.1234';

/** Each holds a location, somewhere. */
async function locatedClips() {
  const folder = await folderWith({
    ...below('in', await clips('jpeg.avi', 'web.webm', 'windows.wmv')),
    ...(await clips('film.mkv')),
    'in/avchd.mts': bytesOf(await avchd(), secret),
    'in/dvd.mpg': bytesOf(await clip('second.mod'), Buffer.of(0, 0, 1, 0xbf, 0, secret.length), secret),
    'track.srt': `1\n00:00:00,000 --> 00:00:01,000\n${secret}\n`,
    'frame.jpg': picture({ located: true }),
    'data.txt': secret,
  });
  ffmpeg(
    folder,
    `-i film.mkv -i track.srt -i in/avchd.mts -i frame.jpg -f data -i data.txt -map 0 -map 1 -c copy -metadata creation_time=2015-06-07T08:09:10Z in/drone.mkv ${['in/rewrapped.mkv', 'in/boxed.mp4'].map((name) => `-map 2 -c copy ${name}`).join(' ')} -map 3 -c copy in/stills.avi -map 0:v -map 4 -c copy -f mpegts in/dashboard.m2t`,
  );
  return folder;
}

const latitudeInFrames = Buffer.of(0xb2, 0, 64, 0, 1);

const hasLocation = (path) =>
  ['64.1234', 'Reykjavik', Buffer.from('Reykjavik', 'utf16le'), latitudeInFrames, 'Exif\0\0'].some((mark) =>
    readFileSync(path).includes(mark),
  );

const datesIn = (folder) =>
  Object.fromEntries(
    Object.entries(tagsIn(folder)).map(([name, tags]) => [
      name,
      String(tags.DateTimeOriginal ?? tags.CreationDate ?? tags.DateCreated)
        .replace(/\D/g, '')
        .slice(0, 12),
    ]),
  );

test('a copy loses the location wherever it lay, keeps its date, and plays the same', async () => {
  const folder = await locatedClips();
  const names = filesIn(join(folder, 'in'));
  await runEach(folder, 'export in --out out', 'export in --out located --keep-location');
  for (const name of names) {
    expect([name, ...['in', 'out'].map((one) => hasLocation(join(folder, one, name)))]).toEqual([
      name,
      true,
      false,
    ]);
    expect(readFileSync(join(folder, 'located', name)).equals(readFileSync(join(folder, 'in', name)))).toBe(
      true,
    );
  }
  expect(playbackOf(join(folder, 'out'), names)).toEqual(playbackOf(join(folder, 'in'), names));
  const [tagged, filmed] = ['201506070809', '201207080910'];
  expect(datesIn(join(folder, 'out'))).toMatchObject({
    'jpeg.avi': tagged,
    'web.webm': tagged,
    'windows.wmv': tagged,
    'drone.mkv': tagged,
    'avchd.mts': filmed,
    'rewrapped.mkv': filmed,
  });
});

test('a corrected date goes into the copy, and --strip leaves none', async () => {
  const files = {
    ...(await clips('jpeg.avi', 'tape.avi', 'film.mkv', 'windows.wmv')),
    'a.mts': await avchd(),
  };
  const folder = await folderWith(below('in', files));
  await runEach(
    folder,
    'set in --date 2001-02-03T00:00:00Z',
    'export in --out bare',
    'export in --out located --keep-location',
    'export in --out stripped --strip',
  );
  const names = Object.keys(files);
  for (const out of ['bare', 'located'])
    expect(datesIn(join(folder, out))).toEqual(
      Object.fromEntries(names.map((name) => [name, '200102030000'])),
    );
  expect(hasLocation(join(folder, 'located/a.mts'))).toBe(true);
  expect(Object.values(datesIn(join(folder, 'stripped'))).filter((date) => date.startsWith('2'))).toEqual([]);
  const copies = ['in', 'bare', 'located', 'stripped'].flatMap((out) =>
    names.map((name) => `${out}/${name}`),
  );
  expect(new Set(playbackOf(folder, copies)).size).toBe(names.length);
  const tapeDate = (out) => {
    ffmpeg(folder, `-i ${out}/tape.avi -c copy -f rawvideo ${out}/tape.dv`);
    return tagsIn(join(folder, out, 'tape.dv'))['tape.dv'].DateTimeOriginal;
  };
  expect(['bare', 'stripped'].map(tapeDate)).toEqual(['2001:02:03 00:00:00', undefined]);
});

test('text between the frames of an AVI goes, wherever the pieces that are read begin and end', async () => {
  const text = list('strl', chunk('strh', 'txts', Buffer.alloc(52)));
  const frames = Array.from({ length: 3000 }, () => [
    chunk('00dc', 'f'.repeat(701)),
    chunk('01tx', secret),
    chunk('JUNK', secret),
  ]);
  const folder = await folderWith({ 'a.avi': avi({ streams: text, frames }) });
  const copy = (await buffer(openClip(join(folder, 'a.avi'), 'dates').read())).toString('latin1');
  expect([copy.includes('64.1'), copy.split('f'.repeat(701)).length]).toEqual([false, 3001]);
});

test('a clip is left out, and not ruined, where its frames lie outside their list', async () => {
  const file = Buffer.from(await clip('jpeg.avi'));
  file.writeUInt32LE(1001, file.indexOf('movi') - 4);
  const folder = await folderWith({ 'a.avi': file });
  const { stderr } = await tintype(folder, 'export', 'a.avi', '--out', 'out');
  expect([stderr, filesIn(folder)]).toEqual([expect.stringContaining('the clip is left out'), ['a.avi']]);
});

test('a clip is not given the ending of another container', async () => {
  const folder = await folderWith(await clips('jpeg.avi'));
  expect(await tintype(folder, 'export', 'jpeg.avi', '--out', 'a.mp4')).toMatchObject({ status: 2 });
  await runEach(folder, 'export jpeg.avi --out a.avi');
});

test('a damaged clip is copied at its own length, or refused with a reason', async () => {
  const folder = await folderWith();
  await addFiles(folder, {
    ...(await clips('jpeg.avi', 'second.mod', 'film.mkv', 'windows.wmv')),
    'a.mts': await avchd(),
  });
  const wishes = fc.constantFrom(
    ['dates'],
    ['none'],
    ['located', { taken: '2001-02-03T00:00:00', offset: null }],
  );
  for (const path of filesIn(folder).map((name) => join(folder, name))) {
    const copy = async (file, wish) => {
      writeFileSync(path, file);
      try {
        expect((await buffer(openClip(path, ...wish).read())).length).toBe(file.length);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
      }
    };
    await fc.assert(fc.asyncProperty(damagedClips(readFileSync(path)), wishes, copy), {
      numRuns: runs({ quick: 15, thorough: 60 }),
    });
  }
});
