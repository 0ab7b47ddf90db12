import { readFileSync, readdirSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withFaults } from '../../support/faults/with-faults.js';
import { addFiles, folderWith } from '../../support/folders.js';
import { numbered, smallLibrary } from '../../support/library.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { inOwnProcess, json, tintype } from '../../support/program.js';

const opened = async (folder) =>
  (await withFaults(folder, ['tree', '--jobs', '1'], { watch: 'openSync' })).calls
    .filter((call) => call.includes(folder))
    .map((call) => call.split('/').at(-1));

test('a second run opens only the files that have changed', async () => {
  const folder = await smallLibrary();
  expect(await opened(folder)).toHaveLength(6);
  expect(await opened(folder)).toEqual([]);
  await addFiles(folder, { 'Garden/new.jpg': picture() });
  expect(await opened(folder)).toEqual(['new.jpg']);
});

test('a change is noticed however it was made', async () => {
  const folder = await folderWith({ 'A/a.jpg': picture({ taken: '2001:01:01 00:00:00' }) });
  const path = join(folder, 'A/a.jpg');
  const albums = async () =>
    (await json(folder, 'tree')).albums.map(({ name, date }) => `${name} ${date?.slice(0, 4)}`);
  utimesSync(path, 1e9, 1e9);
  expect(await albums()).toEqual(['A 2001']);
  // In place, with the same size and time, as `exiftool -P -overwrite_original_in_place` does it.
  writeFileSync(path, readFileSync(path, 'latin1').replace('2001:', '2002:'), 'latin1');
  utimesSync(path, 1e9, 1e9);
  expect(await albums()).toEqual(['A 2002']);
  writeFileSync(`${path}.xmp`, xmpPacket('exif:DateTimeOriginal="2003-01-01"'));
  expect(await albums()).toEqual(['A 2003']);
  rmSync(`${path}.xmp`);
  renameSync(join(folder, 'A'), join(folder, 'B'));
  expect(await albums()).toEqual(['B 2002']);
});

test.each([
  ['emptied', (bytes) => bytes.subarray(0, 0)],
  ['overwritten', (bytes) => bytes.fill('rubbish')],
  ['cut short', (bytes) => bytes.subarray(0, 5000)],
  ['damaged within', (bytes) => bytes.fill(0xa5, 4200)],
])('an index that has been %s is made anew, without a word', async (_, ruin) => {
  const folder = await smallLibrary();
  // The shared process would still have the index open.
  const tree = await tintype(folder, 'list', '--json', inOwnProcess);
  const cache = join(process.env.TINTYPE_HOME, 'cache');
  const files = readdirSync(cache)
    .map((name) => join(cache, name))
    .filter((path) => statSync(path).isFile());
  expect(files).not.toEqual([]);
  for (const path of files) writeFileSync(path, ruin(readFileSync(path)));
  expect(await tintype(folder, 'list', '--json', inOwnProcess)).toMatchObject({
    status: 0,
    stderr: '',
    stdout: tree.stdout,
  });
});

test('several runs at once, on several threads, agree', async () => {
  const albums = Array.from({ length: 50 }, (_, index) =>
    numbered(`album ${index}`, 2, { width: 8, height: 8 }),
  );
  const folder = await folderWith(Object.assign({}, ...albums));
  const trees = await Promise.all(
    ['1', '2', '4'].map((jobs) => json(folder, 'tree', '--jobs', jobs, inOwnProcess)),
  );
  expect(trees[0].photos).toBe(100);
  expect(trees.slice(1)).toEqual([trees[0], trees[0]]);
});
