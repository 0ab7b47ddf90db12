import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/folders.js';
import { raw } from '../../support/media/cameras.js';
import { picture } from '../../support/pictures.js';
import { json } from '../../support/program.js';

const groupsIn = async (...words) =>
  (await json(words[0], 'duplicates', ...words.slice(1))).groups.map(({ paths }) => paths);

test('the first of a group is the one to keep: it has the RAW file, and is no link', async () => {
  const same = picture({ taken: '2019:06:01 12:00:00' });
  const folder = await folderWith({ 'b.jpg': same, 'c.jpg': same, 'c.nef': raw('nef') });
  symlinkSync('c.jpg', join(folder, 'a.jpg'));
  expect(await groupsIn(folder)).toEqual([['c.jpg', 'b.jpg', 'a.jpg']]);
});

test('a photo in an album that is also reached by a link is no duplicate of itself', async () => {
  const folder = await folderWith({ 'Trip/a.jpg': picture() });
  symlinkSync('Trip', join(folder, 'Latest'));
  expect([await groupsIn(folder), await groupsIn(folder, 'Trip', 'Latest')]).toEqual([[], []]);
});
