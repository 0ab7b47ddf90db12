import { readlinkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/folders.js';
import { picture } from '../../support/pictures.js';
import { json, tintype } from '../../support/program.js';

async function linked() {
  const folder = await folderWith({ 'Trip/a.jpg': picture(), 'Best/own.jpg': picture({ seed: 1 }) });
  symlinkSync('../Trip/a.jpg', join(folder, 'Best/far.jpg'));
  symlinkSync('own.jpg', join(folder, 'Best/near.jpg'));
  return folder;
}

test('the links in a copied album still lead to their photos', async () => {
  const folder = await linked();
  await tintype(folder, 'copy', 'Best', '--into', 'Old/2019');
  expect(await json(folder, 'list', 'Old')).toHaveLength(3);
  expect(readlinkSync(join(folder, 'Old/2019/Best/near.jpg'))).toBe('own.jpg');
});

test('moving an album warns of just the links that lead out of it', async () => {
  const { stderr } = await tintype(await linked(), 'move', 'Best', '--into', 'Old');
  expect(stderr).toMatch(/^warning: Best\/far.jpg: this link is relative.*\n$/);
});

test('a photo that is also reached through a linked album is deleted once', async () => {
  const folder = await folderWith({ 'Trip/a.jpg': picture() });
  symlinkSync('Trip', join(folder, 'Latest'));
  expect((await json(folder, 'delete', '.', '--where', 'type:jpeg')).files).toMatchObject([
    { status: 'done' },
  ]);
});
