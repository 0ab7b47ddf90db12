import { join } from 'node:path';
import { expect, test } from 'vitest';
import { snapshot } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { quartersOf, sizeOf } from '../../support/pictures.js';
import { tintype } from '../../support/program.js';
import { browse, keys, withoutPictures } from '../../support/terminal.js';

const { enter, escape, control } = keys;

test('a rotation shows at once, and undo and redo take it back and forth', async () => {
  const library = await smallLibrary();
  const before = snapshot(library);
  const terminal = await browse(library);
  await terminal.after(`J${enter}${enter}]`, 'Rotated fjord.jpg · u undoes');
  await terminal.untilQuarters('BRYG');
  terminal.press('<<');
  await terminal.untilQuarters('GYRB');
  await terminal.after('uuuu', 'There is nothing to undo');
  await terminal.untilQuarters('RGBY');
  expect(snapshot(library)).toEqual(before);
  await terminal.after(control('r'), 'Redone: Rotate fjord.jpg');
  expect(await quartersOf(join(library, 'Trips/Oslo/fjord.jpg'))).toBe('BRYG');
});

test('a change to a whole album asks first, with the count, as does undoing what a script did', async () => {
  const library = await smallLibrary();
  const before = snapshot(library);
  await tintype(library, 'rotate', 'Garden/rose.jpg');
  const terminal = await browse(library, withoutPictures);
  await terminal.after('u', 'not in this run of the browser');
  await terminal.after('y', 'Undone');
  await terminal.after('j]', 'Rotate Trips (4 photos)');
  await terminal.after('nd', 'Delete Trips (4 photos)');
  await terminal.after(`${escape}z`, 'works in the viewer');
  expect(snapshot(library)).toEqual(before);
  await terminal.after(']y', 'Rotated 4 photos');
  expect(await sizeOf(join(library, 'Trips/Rome/forum.jpg'))).toBe('400x600');
});
