// Decoding and showing pictures: a HEIC beside its peer, the time to a full grid, and memory while paging.
/* eslint-disable no-control-regex -- Control sequences are the subject here. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { heifProperties, tiledHeic } from '../fixtures/heic.js';
import { albumFrom, browse, inViewer, leaveAt, picture } from './browser.js';
import { median, race, tintype } from './timing.js';

const sample = fileURLToPath(new URL('../fixtures/library/Travels/Iceland/DSC_0413.jpg', import.meta.url));

/**
 * A folder with one HEIC, as an upright phone takes it: 12 megapixels with a sensor's grain, in 48 tiles, with a
 * Display P3 profile and a thumbnail. It needs heif-enc. Gives the file's path.
 */
export async function drawnHeic(folder) {
  const path = join(folder, 'phone.heic');
  if (existsSync(path)) return path;
  const [width, height] = [4032, 3024];
  const grain = { width, height, channels: 3, noise: { type: 'gaussian', mean: 128, sigma: 6 } };
  const grainy = await sharp(sample)
    .resize(width, height)
    .composite([{ input: { create: grain }, blend: 'overlay' }])
    .removeAlpha()
    .png({ compressionLevel: 0 })
    .toBuffer();
  const { icc } = await sharp(await sharp(sample).withIccProfile('p3').toBuffer()).metadata();
  const heic = await tiledHeic(grainy, {
    properties: [heifProperties.profile(icc), heifProperties.turn(3)],
    thumbnail: await sharp(grainy).resize(320, 240).toBuffer(),
  });
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, heic);
  return path;
}

function emptied(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
}

async function assertAlike(ours, theirs) {
  const sizeOf = async (path) => (await sharp(path).metadata()).autoOrient;
  assert.deepEqual(await sizeOf(ours), await sizeOf(theirs));
  const [a, b] = await Promise.all(
    [ours, theirs].map((path) => sharp(path).autoOrient().resize(96, 96, { fit: 'fill' }).raw().toBuffer()),
  );
  const difference = a.reduce((sum, value, at) => sum + Math.abs(value - b[at]), 0) / a.length;
  assert(difference < 4, `${ours} differs from the peer's picture by ${difference}`);
}

/** `export --size 1600` of so many copies of a HEIC, beside vipsthumbnail on both cores. */
export function measureHeicExport(heic, scratch, { copies = 1, rounds = 7 } = {}) {
  const [album, theirs, ours] = ['heic', 'heic-vips', 'heic-tintype'].map((name) => join(scratch, name));
  emptied(album);
  for (let index = 0; index < copies; index++) copyFileSync(heic, join(album, `${index}.heic`));
  const vips = `ls | xargs -P2 -n${Math.ceil(copies / 2)} vipsthumbnail --size '1600x1600>' -o "$0/%s.jpg[Q=80]"`;
  // Loading sharp sets this, and vipsthumbnail would then look there for its HEIC module.
  const env = { ...process.env, VIPSHOME: undefined };
  return race(
    {
      vips: {
        before: () => emptied(theirs),
        work: () => execFileSync('sh', ['-c', vips, theirs], { cwd: album, env, stdio: 'pipe' }),
      },
      tintype: {
        before: () => emptied(ours),
        work: () => tintype('export', album, '--size', '1600', '--quality', '80', '--out', ours),
        async check() {
          assert.equal(readdirSync(ours).filter((name) => name.endsWith('.jpg')).length, copies);
          await assertAlike(join(ours, '0.jpg'), join(theirs, '0.jpg'));
        },
      },
    },
    rounds,
  );
}

/** When each place on the screen was first given a picture, and when the last picture came. */
function kittyPictures({ chunks }) {
  const firstAt = new Map();
  let [last, tail] = [0, ''];
  for (const { text, time } of chunks) {
    for (const [, place] of (tail + text).matchAll(/\x1b_Ga=p,i=\d+,p=(\d+),/g)) {
      if (!firstAt.has(place)) firstAt.set(place, time);
      last = time;
    }
    tail = (tail + text).slice(-40).replace(/.*\x1b\\/s, '');
  }
  return { pictures: firstAt.size, filled: Math.max(...firstAt.values()), finished: last };
}

/**
 * From the key that opens an album with no previews, to a picture in every tile (`filled`) and to the last sharp
 * one (`finished`). It uses kitty's protocol, in which the pictures can be counted. The album is the last in the tree.
 * If it is `near` the cursor, the browser has had time to make its previews; else other albums lie between.
 */
export async function measureGrid(folder, { home, near, photos = 60, runs = 3 }) {
  const library = join(home, 'library');
  const results = [];
  for (let run = 0; run < runs; run++) {
    albumFrom(folder, photos, home);
    emptied(library);
    renameSync(join(home, 'album'), join(library, 'Unseen'));
    for (const name of near ? '' : 'ABCD') {
      mkdirSync(join(library, name));
      copyFileSync(sample, join(library, name, 'between.jpg'));
    }
    const session = browse([library, '--graphics', 'kitty'], home);
    const idleAfter = async (keys) => {
      session.press(`${keys}\x1b[?1839n`);
      await session.until(/tintype idle/);
    };
    await picture(session, 'kitty');
    await idleAfter('');
    await idleAfter('G');
    results.push(kittyPictures(session));
    await session.quit();
  }
  assert(
    results.every(({ pictures }) => pictures > 1),
    'The album did not open',
  );
  const usual = (name) => median(results.map((result) => result[name]));
  return { pictures: usual('pictures'), filled: usual('filled'), finished: usual('finished') };
}

/** Resident megabytes while paging through an album: the peak, and the usual in the second and last quarters. */
export async function measurePaging(folder, { home, protocol = 'blocks', photos = 1000 }) {
  const { session } = await inViewer(folder, photos, home, protocol);
  const samples = [];
  for (let seen = 1; seen < photos; seen++) {
    session.press('l');
    await picture(session, protocol);
    // Long enough for the photo itself to be decoded, and not only its thumbnail.
    await session.quiet(60);
    if (seen % 5 === 0)
      samples.push(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(session.pid)])) / 1024);
  }
  await leaveAt(session, photos);
  const quarter = (index) =>
    median(samples.slice((index * samples.length) / 4, ((index + 1) * samples.length) / 4));
  return { peak: Math.max(...samples), early: quarter(1), late: quarter(3) };
}
