import { appendFileSync, mkdtempSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findCandidates } from '../../../source/changes/import/candidates.js';
import { importPhotos } from '../../../source/changes/import/import.js';
import { createAlbum } from '../../../source/changes/operations/create.js';
import { deleteSelection } from '../../../source/changes/operations/delete.js';
import { editPhotos } from '../../../source/changes/operations/edit.js';
import { copyInto, moveInto } from '../../../source/changes/operations/move.js';
import { renamePath } from '../../../source/changes/operations/rename.js';
import { revertPhotos } from '../../../source/changes/operations/revert.js';
import { rotatePhotos } from '../../../source/changes/operations/rotate.js';
import { setMetadata } from '../../../source/changes/operations/set.js';
import { redo, undo } from '../../../source/changes/operations/undo.js';
import { photosAt, selectWhole, selectionOf } from '../../../source/library/selection.js';
import { addFiles, filesIn, folderWith, snapshot } from '../../support/folders.js';
import { quietTask } from '../../support/in-process/task.js';
import { smallLibrary } from '../../support/library.js';
import { raw } from '../../support/media/cameras.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, tintype } from '../../support/program.js';
import { runs } from '../../support/thorough.js';

test('undo and redo go back and forth through the history, and an id picks one change', async () => {
  const folder = await smallLibrary();
  const states = async () =>
    (await json(folder, 'history')).map(({ id, title, state }) => `${id} ${title}: ${state}`);
  const start = snapshot(folder);
  await tintype(folder, 'rotate', 'Garden');
  await tintype(folder, 'delete', 'Trips/Rome');
  const end = snapshot(folder);
  await tintype(folder, 'undo', '1');
  expect(await states()).toEqual(['2 Delete Rome: done', '1 Rotate 2 photos: undone']);
  await tintype(folder, 'undo');
  expect(snapshot(folder)).toEqual(start);
  expect(await tintype(folder, 'undo')).toMatchObject({ status: 0, stderr: 'There is nothing to undo.\n' });
  await tintype(folder, 'redo');
  await tintype(folder, 'redo');
  expect(snapshot(folder)).toEqual(end);
  expect(await tintype(folder, 'undo', '9')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no change 9'),
  });
});

test('undo refuses a file that another program has changed, and with --force keeps both versions', async () => {
  const folder = await folderWith({ 'a.jpg': picture() });
  const start = snapshot(folder);
  await tintype(folder, 'rotate', 'a.jpg');
  appendFileSync(join(folder, 'a.jpg'), 'retouched');
  expect(await tintype(folder, 'undo')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('changed since'),
  });
  await tintype(folder, 'undo', '--force');
  expect(snapshot(folder)).toEqual(start);
  await tintype(folder, 'trash', '--restore', 'a.jpg');
  expect(readFileSync(join(folder, 'a-2.jpg'), 'latin1')).toMatch(/retouched$/);
});

test('undoing an import puts the copies in the trash, since the card may have been wiped', async () => {
  const folder = await folderWith({ 'card/a.jpg': picture(), 'library/': null });
  await tintype(folder, 'import', 'card', '--into', 'library');
  await tintype(folder, 'undo');
  expect((await json(folder, 'trash')).items).toMatchObject([{ path: 'library/a.jpg', kind: 'undone' }]);
});

test('an album that holds only its own trash is removed by undo, and comes back with it', async () => {
  const folder = await folderWith({ 'a.jpg': picture() });
  const start = snapshot(folder);
  for (const words of [['create', 'New'], ['copy', 'a.jpg', '--into', 'New'], ['undo'], ['undo']])
    await tintype(folder, ...words);
  expect(snapshot(folder)).toEqual(start);
  for (const command of ['redo', 'redo']) await tintype(folder, command);
  expect(filesIn(folder)).toEqual(['New/a.jpg', 'a.jpg']);
});

test('an album that has been filled since it was made stays, and earlier changes are undone only by their ids', async () => {
  const folder = await folderWith({ 'a.jpg': picture() });
  await tintype(folder, 'rename', 'a.jpg', 'b');
  await tintype(folder, 'create', 'New');
  await addFiles(folder, { 'New/c.jpg': picture() });
  expect(await tintype(folder, 'undo')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no longer empty'),
  });
  expect((await tintype(folder, 'undo')).stderr).toContain('tintype undo 1');
  expect(filesIn(folder)).toEqual(['New/c.jpg', 'b.jpg']);
  await tintype(folder, 'undo', '1');
  expect(filesIn(folder)).toEqual(['New/c.jpg', 'a.jpg']);
});

const photoAt = (path, task) => selectionOf(photosAt([path], task));
const changes = {
  rotate: ({ photo }, task) => rotatePhotos(photoAt(photo, task), {}, task),
  edit: ({ photo }, task) => editPhotos(photoAt(photo, task), { pad: 1 }, task),
  revert: ({ photo }, task) => revertPhotos(photoAt(photo, task), task),
  set: ({ photo, name }, task) => setMetadata(photoAt(photo, task), { tag: [name] }, task),
  create: ({ album, name }, task) => createAlbum(join(album, name), task),
  rename: ({ either, name }, task) => renamePath(either, name, task),
  move: ({ either, album, name }, task) =>
    moveInto(selectWhole([either], task), name === 'a' ? album : join(album, name), task),
  copy: ({ either, album, name }, task) =>
    copyInto(selectWhole([either], task), name === 'a' ? album : join(album, name), task),
  delete: ({ either }, task) => deleteSelection(selectWhole([either], task), task),
  import: async ({ photo, album, name }, task) =>
    importPhotos(
      await findCandidates([{ path: dirname(photo) }], task),
      { into: join(album, name), move: name === 'a' },
      task,
    ),
};

test('any sequence of changes, then as many undos, gives back the identical tree; redos then give the last', async () => {
  const taken = '2019:06:01 12:00:00';
  const files = {
    'A/a.jpg': picture({ taken, width: 16, height: 8 }),
    'A/a.nef': raw('nef', { taken }),
    'A/a.xmp': xmpPacket(),
    'A/thumbnails/a.jpg': picture({ width: 8, height: 4 }),
    'A/below/b.png': picture({ format: 'png', width: 16, height: 8 }),
    'B/a.jpg': picture({ width: 16, height: 8, seed: 1 }),
  };
  const step = fc.tuple(
    fc.constantFrom(...Object.keys(changes)),
    fc.nat(99),
    fc.nat(99),
    fc.constantFrom('a', 'A', 'b', 'new'),
  );
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 4, maxLength: 9 }),
    fc.boolean(),
    async (steps, libraryIsSet) => {
      process.env.TINTYPE_HOME = mkdtempSync(join(process.env.TINTYPE_TEST_ROOT, 'home-'));
      const folder = await folderWith(files);
      const task = quietTask(libraryIsSet ? { library: folder } : {});
      const states = [snapshot(folder)];
      for (const [kind, first, second, name] of steps) {
        const now = Object.entries(states.at(-1)).filter(([path]) => !path.includes('thumbnails'));
        const pick = (test, number) =>
          now
            .filter(test)
            .map(([path]) => join(folder, path))
            .at(number % now.filter(test).length);
        const photo = pick(([path]) => /\.(jpg|png|nef)$/.test(path), first);
        const [album, other] = [second, first].map((number) => pick(([, is]) => is === 'folder', number));
        if (!photo) break;
        const { change } = await changes[kind](
          { photo, album, name, either: first % 3 ? photo : other },
          task,
        );
        if (change) states.push(snapshot(folder));
      }
      for (const state of states.slice(0, -1).reverse()) {
        expect((await undo(undefined, task)).files.filter(({ status }) => status !== 'done')).toEqual([]);
        expect(snapshot(folder)).toEqual(state);
      }
      for (const state of states.slice(1)) {
        await redo(task);
        expect(snapshot(folder)).toEqual(state);
      }
    },
  );
  await fc.assert(property, { numRuns: runs({ quick: 4, thorough: 15 }) });
}, 900_000);

test('a change that was asked for by its id too early is still undone in its turn', async () => {
  const folder = await folderWith({ 'a.jpg': picture() });
  const before = snapshot(folder);
  const { change } = await json(folder, 'rotate', 'a.jpg');
  await tintype(folder, 'rename', 'a.jpg', 'b');
  expect(await tintype(folder, 'undo', change)).toMatchObject({ status: 1 });
  for (let count = 0; count < 2; count++) await tintype(folder, 'undo');
  expect(snapshot(folder)).toEqual(before);
});
