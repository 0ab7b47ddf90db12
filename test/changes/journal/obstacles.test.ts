import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addFiles, filesIn, folderWith } from '../../support/folders.js';
import { picture } from '../../support/pictures.js';
import { tintype } from '../../support/program.js';

test('undo stays with a change whose drive is out, and history marks it', async () => {
  const folder = await folderWith({ 'home/a.jpg': picture(), 'drive/b.jpg': picture({ seed: 1 }) });
  await tintype(folder, 'rename', 'home/a.jpg', 'first');
  await tintype(folder, 'rename', 'drive/b.jpg', 'second');
  renameSync(join(folder, 'drive'), join(folder, 'away'));
  expect((await tintype(folder, 'history')).lines.map((line) => line.includes('out of reach'))).toEqual([
    true,
    false,
  ]);
  for (const words of [['--dry-run'], [], []])
    expect(await tintype(folder, 'undo', ...words)).toMatchObject({ status: 1 });
  renameSync(join(folder, 'away'), join(folder, 'drive'));
  await tintype(folder, 'undo');
  expect(filesIn(folder)).toEqual(['drive/b.jpg', 'home/first.jpg']);
});

test('undo refuses to rename another photo that has taken the name', async () => {
  const folder = await folderWith({ 'a.jpg': picture() });
  await tintype(folder, 'rename', 'a.jpg', 'b');
  await addFiles(folder, { 'b.jpg': picture({ seed: 1 }) });
  expect(await tintype(folder, 'undo')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('another has taken its name'),
  });
  expect(filesIn(folder)).toEqual(['b.jpg']);
});

test('a dry run names the files that undo would take away, and the dates that a shift would give', async () => {
  const folder = await folderWith({ 'card/a.jpg': picture({ taken: '2019:06:01 12:00:00' }) });
  await tintype(folder, 'import', 'card', '--into', 'lib');
  expect((await tintype(folder, 'undo', '--dry-run')).lines[0]).toBe('lib/a.jpg → the trash');
  expect((await tintype(folder, 'set', 'lib', '--shift', '-2h', '--dry-run')).lines[0]).toBe(
    'lib/a.jpg: 2019-06-01 12:00:00 → 2019-06-01 10:00:00',
  );
});

test('undoing the copy of an album takes its thumbnails along, but no photo that has been put there since', async () => {
  const folder = await folderWith({ 'A/a.jpg': picture() });
  await tintype(folder, 'copy', 'A', '--into', 'B');
  await tintype(folder, 'thumbs', 'B');
  await addFiles(folder, { 'B/A/only.jpg': picture({ seed: 1 }) });
  expect(await tintype(folder, 'undo')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('put into it since'),
  });
  renameSync(join(folder, 'B/A/only.jpg'), join(folder, 'only.jpg'));
  await tintype(folder, 'undo');
  expect(filesIn(folder)).toEqual(['A/a.jpg', 'only.jpg']);
});
