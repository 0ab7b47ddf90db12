// The settings, journal, trash, originals and notes that release 1 really wrote. fixtures/release-1 says how.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { checksum } from '../support/folders.js';
import { sizeOf } from '../support/pictures.js';
import { archive, atFirst, atLast, beforeUndo, checksumIn, storedByRelease1 } from './stored.js';

test('the settings, history, trash and photos are read as release 1 read them', async () => {
  const { run, said } = await storedByRelease1();
  expect(await run('config')).toMatchObject(said.config);
  const history = await run('history');
  expect(history).toMatchObject(said.history);
  expect(history.find(({ id }) => id === '5')).not.toHaveProperty('outOfReach');
  expect(await run('trash')).toMatchObject(said.trash);
  // The scans were turned long after their dates, which now only their notes hold.
  expect(await run('list')).toMatchObject(said.list);
});

test('what it undid is redone, and each of its changes is undone, back to the first bytes and times', async () => {
  const { run, libraryNow } = await storedByRelease1();
  expect(libraryNow()).toEqual(atLast);
  await run('redo');
  expect(libraryNow()).toEqual(beforeUndo);
  for (const change of ['6', '5', '4', '3', '2', '1']) expect(await run('undo')).toMatchObject({ change });
  expect(libraryNow()).toEqual(atFirst);
});

test('a photo that it deleted is restored from the trash, with its sidecar', async () => {
  const { at, run, libraryNow } = await storedByRelease1();
  await run('trash --restore Trip/lake.jpg');
  expect(libraryNow()).toEqual({
    ...atLast,
    'Trip/lake.jpg': atFirst['Trip/lake.jpg'],
    'Trip/lake.jpg.xmp': expect.any(String),
  });
  expect(readFileSync(at('photos/Trip/lake.jpg.xmp'), 'utf8')).toContain('Évora');
});

test('its originals outlast the trash, and its notes lead to them, after a further edit too', async () => {
  const { at, run } = await storedByRelease1();
  await run('trash --empty --yes');
  expect(await run('trash --originals')).toMatchObject({ items: [] });
  await run('edit Trip/beach.jpg --pad 8');
  expect(await sizeOf(at('photos/Trip/beach.jpg'))).toBe('80x80');
  await run('revert Trip/beach.jpg Scans/house.png');
  expect(checksum(at('photos/Trip/beach.jpg'))).toBe(checksumIn(atFirst, 'Trip/beach.jpg'));
  // This one was turned before it was cropped.
  expect(await sizeOf(at('photos/Scans/house.png'))).toBe('64x96');
});

test('the fixture names no folder but the one that stands for its own', () => {
  const paths = gunzipSync(readFileSync(archive))
    .toString('latin1')
    .match(/(?<=":\s?\[?")\/[\w-]+/g);
  expect(new Set(paths)).toEqual(new Set(['/release-1']));
});
