import { readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { filesIn, folderWith } from '../../support/folders.js';
import { avchd, avi, below, clips, ffmpeg, tagsIn } from '../../support/media/clips.js';
import { run, serve } from '../../support/media/sharing.js';
import { runEach, testWith, tintype } from '../../support/program.js';
import { isThorough } from '../../support/thorough.js';

const clipsOf = (site) =>
  Object.fromEntries(
    filesIn(site)
      .filter((file) => /\.(mp4|webm)$/.test(file))
      .map((file) => [basename(file).split('.')[0], join(site, file)]),
  );

testWith('ffmpeg', 'exiftool')(
  'a gallery converts a clip once, without its location, and names one that it cannot',
  async () => {
    const folder = await folderWith({ 'in/a.mts': avchd(), 'in/ruined.avi': avi({}) });
    const { status, stderr } = await tintype(folder, 'gallery', 'in', '--out', 'site');
    expect([status, stderr]).toEqual([0, expect.stringMatching(/ruined\.avi: the clip is left out/)]);
    const { a, ...others } = clipsOf(join(folder, 'site'));
    const [tags] = Object.values(tagsIn(a));
    expect(tags).toMatchObject({
      CompressorID: 'avc1',
      AudioFormat: 'mp4a',
      SourceImageWidth: 128,
      CreateDate: '2012:07:08 07:10:11',
    });
    expect([others, readFileSync(a).includes('MDPM'), tags.GPSLatitude]).toEqual([{}, false, undefined]);

    const { ino } = statSync(a);
    await runEach(folder, 'set in/a.mts --caption Harbour', 'gallery in/a.mts --out site');
    expect(statSync(a).ino).toBe(ino);
  },
);

testWith('ffmpeg')('without ffmpeg, a gallery keeps the clips that play, and names the rest', async () => {
  const folder = await folderWith(
    below('in', await clips('jpeg.avi', 'motion.mov', 'dolby.mp4', 'plain.mp4', 'web.webm')),
  );
  const { status, stderr } = await tintype(folder, 'gallery', 'in', '--out', 'site', { env: { PATH: '' } });
  expect([status, stderr.match(/\w+\.\w+(?=: the clip is left out.*ffmpeg)/g).sort()]).toEqual([
    0,
    ['jpeg.avi', 'motion.mov'],
  ]);
  expect(Object.keys(clipsOf(join(folder, 'site'))).sort()).toEqual(['dolby', 'plain', 'web']);
});

const thoroughWith = (...programs) => (isThorough ? testWith(...programs) : test.skip);

thoroughWith('ffmpeg', 'xorriso')(
  "a disc's gallery plays a converted copy, beside the original",
  async () => {
    const folder = await folderWith(below('in', await clips('jpeg.avi', 'plain.mp4')));
    await runEach(folder, 'disc in --out a.iso');
    run(folder, 'xorriso', '-osirrox', 'on', '-indev', 'a.iso', '-extract', '/', 'disc');
    const page = readFileSync(join(folder, 'disc/index.html'), 'utf8');
    const links = [...page.matchAll(/class="open clip" href="([^"]+)"/g)].map(([, link]) => link);
    expect(links.sort()).toEqual([expect.stringMatching(/^media\/.*\.mp4$/), 'originals/plain.mp4']);
    expect(filesIn(join(folder, 'disc'))).toEqual(expect.arrayContaining([...links, 'originals/jpeg.avi']));
  },
);

thoroughWith('ffmpeg', 'chromium')(
  'Chromium plays every kind of clip, upright and with sound, built or served',
  async () => {
    const names = [
      'jpeg.avi',
      'camcorder.m2ts',
      'second.mod',
      'film.mkv',
      'web.webm',
      'windows.wmv',
      'dolby.mp4',
    ];
    const folder = await folderWith({
      ...below('in', await clips(...names)),
      ...(await clips('motion.mov')),
    });
    ffmpeg(folder, '-i motion.mov -c copy -metadata:s:v rotate=90 in/motion.mov');
    await runEach(folder, 'gallery in --out site');
    const browser = await chromium.launch({
      executablePath: run(folder, 'sh', '-c', 'command -v chromium').trim(),
    });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const play = async (link) => {
      const video = Object.assign(globalThis.document.createElement('video'), {
        src: link.href,
        muted: true,
      });
      await video.play();
      while (video.currentTime === 0) await new Promise((resolve) => (video.ontimeupdate = resolve));
      return [
        link.dataset.name,
        video.webkitAudioDecodedByteCount > 0 && `${video.videoWidth}×${video.videoHeight}`,
      ];
    };
    for (const url of [
      pathToFileURL(join(folder, 'site/index.html')).href,
      (await serve(folder, 'in')).url,
    ]) {
      await page.goto(url);
      const played = await Promise.all(
        (await page.locator('a.clip').all()).map((link) => link.evaluate(play)),
      );
      expect(Object.fromEntries(played)).toEqual({
        ...Object.fromEntries(names.map((name) => [name, /m2ts|mkv|wmv/.test(name) ? '128×64' : '96×64'])),
        'second.mod': '114×64',
        'motion.mov': '64×96',
      });
    }
  },
);
