import { readFileSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { addFiles, filesIn, folderWith, snapshot } from '../support/folders.js';
import { colourAt, filmClip } from '../support/media/sharing.js';
import { picture, quartersOf, sizeOf } from '../support/pictures.js';
import { json, testWith, tintype } from '../support/program.js';

const wide = (more = {}) => picture({ width: 600, height: 300, ...more });
const statuses = ({ files }) => Object.fromEntries(files.map(({ path, status }) => [path, status]));

test("each album's thumbnails go into its own folder, under names that can't clash", async () => {
  const folder = await folderWith({
    'trip/a.jpg': wide(),
    'trip/a.png': wide({ format: 'png', taken: '2001:01:01 10:00:00' }),
    'trip/images/a.jpg': wide({ orientation: 6 }),
    'trip/day/-\n猫.JPEG': picture(),
  });
  const { stdout } = await tintype(folder, 'thumbs', 'trip');
  expect(stdout).toBe('Made 4 thumbnails.\n');
  const made = filesIn(folder).filter((name) => name.includes('thumbnails'));
  expect(await Promise.all(made.map(async (name) => [name, await sizeOf(join(folder, name))]))).toEqual([
    ['trip/day/thumbnails/-\n猫.JPEG', '96x64'],
    ['trip/thumbnails/a-2.jpg', '60x120'],
    ['trip/thumbnails/a.jpg', '160x80'],
    ['trip/thumbnails/a.png.jpg', '160x80'],
  ]);
});

test('fill crops to the size, and pad borders to it in white', async () => {
  const folder = await folderWith({ 'a.jpg': wide() });
  for (const mode of ['fill', 'pad']) {
    await tintype(folder, 'thumbs', 'a.jpg', '--size', '100x100', '--mode', mode, '--out', mode);
    expect(await sizeOf(join(folder, mode, 'a.jpg'))).toBe('100x100');
  }
  expect(await quartersOf(join(folder, 'fill/a.jpg'))).toBe('RGBY');
  expect(await colourAt(join(folder, 'pad/a.jpg'), 0.25, 0.1)).toEqual([255, 255, 255]);
  expect((await colourAt(join(folder, 'pad/a.jpg'), 0.25, 0.35))[2]).toBeLessThan(60);
});

test('--out mirrors the tree, further sizes get folders, and the library is not written to', async () => {
  const folder = await folderWith({ 'library/trip/a.jpg': wide() });
  const before = snapshot(join(folder, 'library'));
  await tintype(
    folder,
    'thumbs',
    'library',
    '--size=50x50',
    '--size=400x400',
    '--format=webp',
    '--out=small',
  );
  expect(filesIn(join(folder, 'small'))).toEqual(['trip/400x400/a.jpg.webp', 'trip/a.jpg.webp']);
  expect(await sharp(join(folder, 'small/trip/a.jpg.webp')).metadata()).toMatchObject({
    format: 'webp',
    width: 50,
  });
  expect(await sizeOf(join(folder, 'small/trip/400x400/a.jpg.webp'))).toBe('400x200');
  expect(snapshot(join(folder, 'library'))).toEqual(before);
});

test('only what is missing or stale is made, even where a photo is replaced by an older file', async () => {
  const folder = await folderWith({ 'kept.jpg': wide(), 'lost.jpg': wide(), 'swapped.jpg': wide() });
  await tintype(folder, 'thumbs', '.');
  rmSync(join(folder, 'thumbnails/lost.jpg'));
  await addFiles(folder, { 'swapped.jpg': wide({ orientation: 3 }) });
  utimesSync(join(folder, 'swapped.jpg'), 1e9, 1e9);
  const expected = { 'kept.jpg': 'skipped', 'lost.jpg': 'done', 'swapped.jpg': 'done' };
  const before = snapshot(folder);
  expect(statuses(await json(folder, 'thumbs', '.', '--dry-run'))).toEqual(expected);
  expect(snapshot(folder)).toEqual(before);
  expect(statuses(await json(folder, 'thumbs', '.'))).toEqual(expected);
  expect(await quartersOf(join(folder, 'thumbnails/swapped.jpg'))).toBe('YBGR');
  await tintype(folder, 'thumbs', '.', '--size', '80');
  expect(await sizeOf(join(folder, 'thumbnails/kept.jpg'))).toBe('80x40');
});

test("--prune drops tintype's thumbnails of photos that are gone, and nothing else", async () => {
  const folder = await folderWith({ 'a.jpg': wide(), 'b.png': wide({ format: 'png' }), 'old/c.jpg': wide() });
  await tintype(folder, 'thumbs', '.', '--size=40', '--size=80');
  await addFiles(folder, { 'thumbnails/theirs.jpg': picture() });
  for (const name of ['b.png', 'old/c.jpg']) rmSync(join(folder, name));
  const { stdout } = await tintype(folder, 'thumbs', '.', '--size=40', '--size=80', '--prune');
  expect(stdout).toContain('removed 4');
  expect(filesIn(folder)).toEqual([
    'a.jpg',
    'thumbnails/80x80/a.jpg',
    'thumbnails/a.jpg',
    'thumbnails/theirs.jpg',
  ]);
});

test("another program's thumbnail is replaced only by force, and undo brings it back", async () => {
  const folder = await folderWith({ 'a.jpg': wide(), 'thumbnails/a.jpg': 'theirs' });
  utimesSync(join(folder, 'thumbnails/a.jpg'), 1e9, 1e9);
  const refused = await tintype(folder, 'thumbs', '.');
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('--force') });
  await tintype(folder, 'thumbs', '.', '--force');
  expect(await sizeOf(join(folder, 'thumbnails/a.jpg'))).toBe('160x80');
  await tintype(folder, 'undo');
  expect(readFileSync(join(folder, 'thumbnails/a.jpg'), 'utf8')).toBe('theirs');
});

test('a photo is never replaced by its own thumbnail', async () => {
  const folder = await folderWith({ 'a.jpg': wide() });
  const before = snapshot(folder);
  const { status, stderr } = await tintype(folder, 'thumbs', '.', '--out', '.', '--force');
  expect([status, stderr]).toEqual([1, expect.stringContaining('one of the originals')]);
  expect(snapshot(folder)).toEqual(before);
});

testWith('ffmpeg')('a clip gets a frame, and without ffmpeg is skipped, which is no failure', async () => {
  const folder = await folderWith();
  filmClip(join(folder, 'a.mp4'));
  const without = await tintype(folder, 'thumbs', '.', { env: { PATH: '' } });
  expect(without).toMatchObject({ status: 0, stdout: expect.stringContaining('needs ffmpeg') });
  await tintype(folder, 'thumbs', '.');
  expect(await sizeOf(join(folder, 'thumbnails/a.mp4.jpg'))).toBe('96x64');
});

test.each([[[]], [['--originals']]])('a thumbnail never replaces an export %j', async (words) => {
  const folder = await folderWith({ 'a.jpg': wide() });
  await tintype(folder, 'export', 'a.jpg', '--out', 'kept', ...words);
  const before = snapshot(folder);
  expect(await tintype(folder, 'thumbs', 'a.jpg', '--out', 'kept')).toMatchObject({ status: 1 });
  expect(snapshot(folder)).toEqual(before);
});
