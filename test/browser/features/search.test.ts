import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addFiles, folderWith } from '../../support/folders.js';
import { numbered, smallLibrary } from '../../support/library.js';
import { picture } from '../../support/pictures.js';
import { tintype } from '../../support/program.js';
import { browse, keys, tintypeIn, withoutPictures } from '../../support/terminal.js';

const { enter } = keys;

test('search narrows as you type, points at a fault, and its results are an album like any other', async () => {
  const terminal = await browse(await smallLibrary());
  await terminal.after('/o', /“o” · 5 photos/);
  await terminal.after('sl', /“osl” · 3 photos · 1 album/);
  await terminal.after(' date:soon', /date:soon: /);
  await terminal.after(`${keys.control('u')}zebra`, 'Nothing matches');
  await terminal.after(`${keys.control('u')}date:2019${enter}l${enter}`, 'Garden › tulip.jpg');
  await terminal.after('qga', /tulip\.jpg.*2\/2/);
  expect(terminal.text).not.toContain('date:2019');
});

test('a search that starts before a new library has been read covers all of it in the end', async () => {
  const albums = Array.from({ length: 30 }, (_, index) =>
    numbered(`Album ${index}`, 10, { width: 8, height: 8 }),
  );
  const terminal = tintypeIn(await folderWith(Object.assign({}, ...albums)), withoutPictures);
  await terminal.until('? help');
  await terminal.after('/jpg', /“jpg” · 300 photos *\n/);
  expect(terminal.text).not.toContain('still reading');
});

test('among results, the count follows a deletion, and the cursor follows its undoing', async () => {
  const folder = await smallLibrary();
  const terminal = await browse(folder);
  await terminal.after(`/date:2019${enter}`, '“date:2019” · 2 photos');
  await terminal.after('d', /“date:2019” · 1 photo\b/);
  await terminal.after('u', 'Undone');
  expect(terminal.text).toContain('“date:2019” · 2 photos');
  await terminal.after('2', 'Rated');
  expect((await tintype(folder, 'list', '--where', 'rating:2')).lines).toEqual(['Garden/rose.jpg']);
});

test('R seeks results again, after other programs have added and removed photos', async () => {
  const folder = await smallLibrary();
  const terminal = await browse(folder);
  await terminal.after(`/garden${enter}`, '“garden” · 2 photos');
  await addFiles(folder, { 'Garden/fern.jpg': picture(), 'Garden/moss.jpg': picture() });
  rmSync(join(folder, 'Garden/rose.jpg'));
  await terminal.after('R', '“garden” · 3 photos');
  expect(terminal.text).toContain('moss');
  expect(terminal.text).not.toContain('rose');
});
