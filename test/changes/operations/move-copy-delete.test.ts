import { existsSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withFaults } from '../../support/faults/with-faults.js';
import { addFiles, filesIn, folderWith, snapshot } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { movie, raw } from '../../support/media/cameras.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, tintype } from '../../support/program.js';

const taken = '2019:06:01 12:00:00';
const groups = () => ({
  'A/IMG_1.JPG': picture({ taken }),
  'A/IMG_1.MOV': movie({ created: '2019-06-01T12:00:01', brand: 'qt  ' }),
  'A/IMG_1.AAE': '<plist/>',
  'A/IMG_2.CR2': raw('cr2', { taken }),
  'A/IMG_2.JPG': picture({ taken, seed: 1 }),
  'A/IMG_2.xmp': xmpPacket(),
  'A/IMG_2.CR2.xmp': xmpPacket(),
});

test('a photo and its companions are moved, renamed, deleted and restored as one', async () => {
  const folder = await folderWith(groups());
  await tintype(folder, 'move', 'A/IMG_1.MOV', 'A/IMG_2.xmp', '--into', 'B');
  await tintype(folder, 'rename', 'B/IMG_2.CR2', 'lake');
  const files = [
    'IMG_1.AAE',
    'IMG_1.JPG',
    'IMG_1.MOV',
    'lake.CR2',
    'lake.CR2.xmp',
    'lake.JPG',
    'lake.xmp',
  ].map((name) => `B/${name}`);
  expect(filesIn(folder)).toEqual(files);
  const before = snapshot(folder);
  await tintype(folder, 'delete', 'B/lake.JPG', 'B/IMG_1.AAE');
  expect(filesIn(folder)).toEqual([]);
  const { items, bytes } = await json(folder, 'trash');
  expect(items.map(({ path, companions }) => `${path} ${companions.length}`).sort()).toEqual([
    'B/IMG_1.JPG 2',
    'B/lake.JPG 3',
  ]);
  await tintype(folder, 'trash', '--restore', 'B/lake.xmp', '--restore', 'B/IMG_1.JPG');
  expect(snapshot(folder)).toEqual(before);
  expect(bytes).toBe(files.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0));
});

test('nothing is overwritten: a clashing photo gets a new name with its companions, and rename refuses', async () => {
  const folder = await folderWith({ ...groups(), 'B/img_2.jpg': picture() });
  const { files } = await json(folder, 'copy', 'A/IMG_2.JPG', '--into', 'B');
  expect(files[0].outputs.sort()).toEqual([
    'B/IMG_2-2.CR2',
    'B/IMG_2-2.CR2.xmp',
    'B/IMG_2-2.JPG',
    'B/IMG_2-2.xmp',
  ]);
  const before = snapshot(folder);
  for (const words of [
    ['A/IMG_1.JPG', 'IMG_2'],
    ['A', 'B'],
  ]) {
    expect(await tintype(folder, 'rename', ...words)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('is taken'),
    });
  }
  expect(await tintype(folder, 'move', 'A', '--into', 'A/below')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('inside itself'),
  });
  expect((await tintype(folder, 'rename', 'A', '../out')).status).toBe(2);
  expect(snapshot(folder)).toEqual(before);
});

test('a change of case alone goes by way of a third name, which suits a file system that ignores case', async () => {
  const folder = await folderWith({ 'a.jpg': picture() });
  const { calls } = await withFaults(folder, ['rename', 'a.jpg', 'A.jpg']);
  expect(filesIn(folder)).toEqual(['A.jpg']);
  expect(calls.filter((call) => call.startsWith('rename'))).toHaveLength(2);
});

test('thumbnails follow their photo, and go with it', async () => {
  const folder = await folderWith({ 'A/a.png': picture({ format: 'png' }) });
  await tintype(folder, 'thumbs', 'A', '--size', '40x30', '--size', '20x20');
  await tintype(folder, 'move', 'A/a.png', '--into', 'B');
  await tintype(folder, 'rename', 'B/a.png', 'b');
  expect(filesIn(folder)).toEqual(['B/b.png', 'B/thumbnails/20x20/b.png.jpg', 'B/thumbnails/b.png.jpg']);
  await tintype(folder, 'delete', 'B/b.png');
  expect(filesIn(folder)).toEqual([]);
});

test('a move to another drive keeps every byte and time, and can be undone', async () => {
  const folder = await folderWith({ ...groups(), 'drive/': null });
  const before = snapshot(folder);
  const album = snapshot(join(folder, 'A'));
  const drive = { drive: join(folder, 'drive') };
  expect(await withFaults(folder, ['move', 'A', '--into', 'drive'], drive)).toMatchObject({
    status: 0,
    calls: expect.arrayContaining([expect.stringMatching(/^appendFile /)]),
  });
  expect([existsSync(join(folder, 'A')), snapshot(join(folder, 'drive/A'))]).toEqual([false, album]);
  await withFaults(folder, ['undo'], drive);
  expect(snapshot(folder)).toEqual(before);
});

test('deleting is a rename, and the trash is still found once the library has been moved', async () => {
  const folder = await folderWith({ 'library/A/a.jpg': picture() });
  const { ino } = statSync(join(folder, 'library/A/a.jpg'));
  await tintype(folder, 'delete', 'library/A', '--library', 'library');
  renameSync(join(folder, 'library'), join(folder, 'moved'));
  await tintype(folder, 'trash', '--restore', 'moved/A/a.jpg');
  expect(statSync(join(folder, 'moved/A/a.jpg')).ino).toBe(ino);
});

test('restoring to a name that has been taken keeps both', async () => {
  const folder = await folderWith({ 'a.jpg': picture() });
  await tintype(folder, 'delete', 'a.jpg');
  await addFiles(folder, { 'a.jpg': 'another' });
  await tintype(folder, 'trash', '--restore', 'a.jpg');
  expect([filesIn(folder), readFileSync(join(folder, 'a.jpg'), 'utf8')]).toEqual([
    ['a-2.jpg', 'a.jpg'],
    'another',
  ]);
});

test('emptying the trash needs --yes, heeds --older-than, and spares what revert needs', async () => {
  const folder = await smallLibrary();
  const original = snapshot(folder)['Garden/rose.jpg'];
  await tintype(folder, 'edit', 'Garden/rose.jpg', '--grayscale');
  await tintype(folder, 'delete', 'Trips');
  expect(await tintype(folder, 'trash', '--empty')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--yes'),
  });
  await tintype(folder, 'trash', '--empty', '--yes', '--older-than', '1');
  await tintype(folder, 'trash', '--empty', '--yes', '--dry-run');
  expect((await json(folder, 'trash')).items).toHaveLength(2);
  await tintype(folder, 'trash', '--empty', '--yes');
  expect(await json(folder, 'trash')).toEqual({ items: [], bytes: 0 });
  expect(await tintype(folder, 'undo')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no longer in the trash'),
  });
  await tintype(folder, 'revert', 'Garden');
  expect(snapshot(folder)['Garden/rose.jpg']).toBe(original);
});

test.each([
  'rotate Trips',
  'edit Garden --sharpen',
  'set Garden --rating 3',
  'create New/Deeper',
  'rename Garden Yard',
  'move Trips/Rome --into Garden',
  'copy Garden/rose.jpg --into New',
  'delete Trips/Oslo',
  'import Garden --into Inbox --move',
])('%s --dry-run writes nothing, and reports just what the change then does', async (line) => {
  const folder = await smallLibrary();
  const [command, ...words] = line.split(' ');
  const before = snapshot(folder);
  const planned = await json(folder, command, ...words, '--dry-run');
  expect([snapshot(folder), existsSync(join(folder, '.tintype')), planned.change]).toEqual([
    before,
    false,
    null,
  ]);
  expect(await json(folder, command, ...words)).toEqual({ change: '1', files: planned.files });
  expect(planned.files[0].status).toBe('done');
});

test('the library itself can be restored from the trash', async () => {
  const folder = await folderWith({ 'Pictures/a.jpg': picture() });
  const [before, own] = [snapshot(folder), { env: { TINTYPE_HOME: await folderWith() } }];
  await tintype(folder, 'config', 'library', 'Pictures', own);
  await tintype(folder, 'delete', 'Pictures', own);
  expect(await tintype(folder, 'trash', '--restore', 'Pictures', own)).toMatchObject({ status: 0 });
  expect(snapshot(folder)).toEqual(before);
});
