import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect } from 'vitest';
import { heifProperties, tiledHeic } from '../../../fixtures/heic.js';
import { filesIn, folderWith } from '../../support/folders.js';
import { runEach, testWith, tintype } from '../../support/program.js';

const { turn, mirror, crop, profile, colours } = heifProperties;
const testHeic = testWith('heif-enc', 'heif-convert', 'ffmpeg');
const withoutFfmpeg = { env: { PATH: '' } };

/** Three tiles by two, of which the last in each direction reach past it. */
const scene = (width = 180, height = 120) =>
  sharp('fixtures/library/Seasons/Autumn/images/DSCF1422.jpg').resize(width, height).png();

const tiled = async (options = {}, image = scene()) =>
  tiledHeic(await image.toBuffer(), { tile: 64, ...options });

const pixelsIn = (image) => image.raw().toBuffer({ resolveWithObject: true });

async function meanDifference(ours, theirs) {
  const [a, b] = await Promise.all([ours, theirs].map(pixelsIn));
  expect([a.info.width, a.info.height, a.info.channels]).toEqual([
    b.info.width,
    b.info.height,
    b.info.channels,
  ]);
  return a.data.reduce((sum, value, at) => sum + Math.abs(value - b.data[at]), 0) / a.data.length;
}

/** heif-convert passes a profile on, which sharp then applies. */
function byHeifConvert(folder, name) {
  execFileSync('heif-convert', [`${name}.heic`, `${name}.png`], { cwd: folder, stdio: 'ignore' });
  return sharp(join(folder, `${name}.png`));
}

const displayP3 = async () => (await sharp(await scene().withIccProfile('p3').toBuffer()).metadata()).icc;

testHeic('every kind of tiled HEIC comes out as heif-convert shows it', { timeout: 90_000 }, async () => {
  const shade = await scene().greyscale().flop().toColourspace('b-w').toBuffer();
  const kinds = {
    plain: tiled(),
    odd: tiled({}, scene(181, 119)),
    turned: tiled({ properties: [turn(1)] }),
    mirrored: tiled({ properties: [mirror(0)] }),
    both: tiled({ properties: [turn(3), mirror(1)] }),
    cropped: tiled({ properties: [crop(100, 80), turn(1)] }),
    transparent: tiled(
      {},
      sharp(await scene().toBuffer())
        .joinChannel(shade)
        .png(),
    ),
    deep: tiled({ bits: 10 }),
    wide: tiled({ properties: [profile(await displayP3())] }),
    hd: tiled({ matrix: 'bt709' }),
    relabelled: tiled({ tileProperties: [colours({ matrix: 1 })] }),
    video: tiled({ tileProperties: [colours({ matrix: 1, fullRange: false })] }),
  };
  const folder = await folderWith(
    Object.fromEntries(Object.entries(kinds).map(([name, file]) => [`A/${name}.heic`, file])),
  );
  await runEach(folder, 'export A --format png --out usual');
  await tintype(folder, 'export', 'A', '--format', 'png', '--out', 'alone', withoutFfmpeg);
  for (const name of Object.keys(kinds)) {
    const theirs = byHeifConvert(join(folder, 'A'), name);
    for (const ours of [`usual/${name}.png`, `alone/${name}.png`])
      expect(await meanDifference(sharp(join(folder, ours)), theirs), ours).toBeLessThan(1);
  }
});

testHeic('with ffmpeg, even a coarse picture is all but exactly what heif-convert makes of it', async () => {
  const folder = await folderWith({
    'sd.heic': tiled({ quality: 15 }),
    'hd.heic': tiled({ quality: 15, matrix: 'bt709' }),
  });
  for (const name of ['sd', 'hd']) {
    await runEach(folder, `export ${name}.heic --out ours-${name}.png`);
    const ours = sharp(join(folder, `ours-${name}.png`));
    expect(await meanDifference(ours, byHeifConvert(folder, name)), name).toBeLessThan(0.2);
  }
});

testHeic('an ffmpeg that fails, or stops half way, makes no difference', async () => {
  const real = execFileSync('which', ['ffmpeg']).toString().trim();
  const folder = await folderWith({
    'a.heic': tiled(),
    'fails/ffmpeg': '#!/bin/sh\nexit 1',
    'stops/ffmpeg': `#!/bin/sh\n${real} "$@" | /usr/bin/head -c 20000\nexit 0`,
  });
  await tintype(folder, 'export', 'a.heic', '--out', 'alone.png', withoutFfmpeg);
  for (const kind of ['fails', 'stops']) {
    chmodSync(join(folder, kind, 'ffmpeg'), 0o755);
    const env = { PATH: join(folder, kind) };
    const { status, stderr } = await tintype(folder, 'export', 'a.heic', '--out', `${kind}.png`, { env });
    const [ours, alone] = [kind, 'alone'].map((name) => sharp(join(folder, `${name}.png`)));
    expect([status, stderr, await meanDifference(ours, alone)]).toEqual([0, '', 0]);
  }
});

testHeic('a smaller copy is turned, and brought to sRGB, as the whole picture is', async () => {
  const folder = await folderWith({ 'a.heic': tiled({ properties: [profile(await displayP3()), turn(1)] }) });
  await runEach(folder, 'export a.heic --size 90 --out small.png');
  const expected = byHeifConvert(folder, 'a').resize(60, 90);
  expect(await meanDifference(sharp(join(folder, 'small.png')), expected)).toBeLessThan(1);
});

testHeic('a thumbnail is made from the one inside, unless that is refused', async () => {
  const thumbnail = await scene(96, 64).negate().toBuffer();
  const folder = await folderWith({ 'A/a.heic': tiled({ thumbnail }) });
  const words = 'thumbs A --size 96x64 --format png --out';
  await runEach(folder, `${words} quick`, `${words} decoded --no-embedded`);
  const made = (out) =>
    sharp(
      join(
        folder,
        out,
        filesIn(join(folder, out)).find((name) => name.endsWith('.png')),
      ),
    );
  expect(await meanDifference(made('quick'), sharp(thumbnail))).toBeLessThan(10);
  expect(await meanDifference(made('decoded'), scene(96, 64))).toBeLessThan(10);
});

testHeic(
  'the tiles that survive are shown, with a warning; with none, the file is called damaged',
  async () => {
    const sound = await tiled();
    const folder = await folderWith({
      'A/sound.heic': sound,
      'A/cut.heic': sound.subarray(0, -20),
      'A/ruined.heic': Buffer.from(sound).fill(0, sound.indexOf('mdat') + 12),
    });
    const { status, stderr } = await tintype(folder, 'export', 'A', '--format', 'png', '--out', 'out');
    expect([status, ...stderr.trim().split('\n').sort()]).toEqual([
      1,
      expect.stringMatching(/^tintype: A\/ruined\.heic: the HEIC is damaged or cut short\. /),
      expect.stringMatching(/^warning: A\/cut\.heic: .*only the part that survives is used/),
    ]);
    const part = (name, left, top, width) =>
      sharp(join(folder, `out/${name}.png`)).extract({ left, top, width, height: 56 });
    expect(await meanDifference(part('cut', 0, 0, 180), part('sound', 0, 0, 180))).toBeLessThan(1);
    expect(new Set((await pixelsIn(part('cut', 128, 64, 52))).data)).toEqual(new Set([0]));
  },
);
