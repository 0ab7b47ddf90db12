import { expect, test } from 'vitest';
import { folderWith } from '../../support/folders.js';
import { numbered, smallLibrary } from '../../support/library.js';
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
