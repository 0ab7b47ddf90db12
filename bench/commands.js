// Commands beside their peers, whole processes. Each result is checked, so that speed can't come from doing less.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { takenAt } from './libraries.js';
import { node, peer, race, tintype } from './timing.js';

sharp.cache(false);

export const forgetIndex = () =>
  rmSync(join(process.env.TINTYPE_HOME, 'cache'), { recursive: true, force: true });

export function measureTree(library, count, { withExiv2 } = {}) {
  const ours = {
    work: () => tintype('tree', '--json', library),
    check(output) {
      const { photos, date } = JSON.parse(output);
      assert.deepEqual([photos, date], [count, takenAt(count - 1, count)]);
    },
  };
  const theirs = (...words) => ({
    work: () => peer(library, 1000, ...words),
    // Two processes share the pipe, so a few lines are torn.
    check: (output) => assert(output.match(/\d{4}:\d\d:\d\d \d\d:00:00/g).length > count * 0.99),
  });
  return race({
    fresh: { ...ours, before: forgetIndex },
    indexed: ours,
    jhead: theirs('jhead', '-nofinfo'),
    ...(withExiv2 && { exiv2: theirs('exiv2', '-q', '-Pv', '-K', 'Exif.Photo.DateTimeOriginal') }),
  });
}

function emptied(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
}

const likeness = (path, degrees = 0) =>
  sharp(path).autoOrient().rotate(degrees).resize(24, 24, { fit: 'fill' }).raw().toBuffer();

/** There is a picture for each on the card, and the first dozen look like theirs, turned by `degrees`. */
async function assertLike(card, folder, degrees) {
  assert.equal(readdirSync(folder).filter((name) => name.endsWith('.jpg')).length, 96);
  for (let index = 0; index < 12; index++) {
    const path = join(folder, `${index}.jpg`);
    const [made, source] = await Promise.all([likeness(path), likeness(join(card, `${index}.jpg`), degrees)]);
    const difference = made.reduce((sum, value, at) => sum + Math.abs(value - source[at]), 0) / made.length;
    assert(difference < 8, `${path} differs from its source by ${difference}`);
  }
}

/** `works` gives each contender's work, for a folder to write into. The first is the peer. */
function measureOutputs(card, scratch, works, { before = emptied, degrees } = {}) {
  const contender = ([name, work], place) => {
    const out = join(scratch, name);
    const check = () => place > 0 && assertLike(card, out, degrees);
    return [name, { before: () => before(out), work: () => work(out), check }];
  };
  return race(Object.fromEntries(Object.entries(works).map(contender)), 3);
}

export const measureThumbnails = (card, scratch) =>
  measureOutputs(card, scratch, {
    gm: (out) =>
      execFileSync(
        'sh',
        [
          '-c',
          'ls | xargs -P2 -n48 gm mogrify -output-directory "$0" -size 160x120 -resize 160x120 -auto-orient +profile "*"',
          out,
        ],
        { cwd: card },
      ),
    embedded: (out) => tintype('thumbs', card, '--out', out),
    decoded: (out) => tintype('thumbs', card, '--out', out, '--no-embedded'),
  });

export const measureExport = (card, scratch) =>
  measureOutputs(card, scratch, {
    vips: (out) => peer(card, 48, 'vipsthumbnail', '--size', '1600x1600>', '-o', `${out}/%s.jpg[Q=80]`),
    tintype: (out) => tintype('export', card, '--size', '1600', '--quality', '80', '--out', out),
  });

export function measureRotate(card, scratch) {
  const copied = (out) => {
    emptied(out);
    cpSync(card, out, { recursive: true });
    execFileSync('sync');
  };
  return measureOutputs(
    card,
    scratch,
    { exiftran: (out) => peer(out, 48, 'exiftran', '-9', '-i'), tintype: (out) => tintype('rotate', out) },
    { before: copied, degrees: 90 },
  );
}

export const measureHelp = () =>
  race(
    {
      node: { work: () => node('-e', '') },
      tintype: { work: () => tintype('--help'), check: (output) => assert.match(output, /rotate/) },
    },
    21,
  );
