import { join } from 'node:path';
import { expect, test } from 'vitest';
import { snapshot } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { picture, quartersOf, sizeOf } from '../../support/pictures.js';
import { browse, keys, withoutPictures } from '../../support/terminal.js';

const { enter } = keys;

test('the editor shows its edits live, compares, crops, saves, and can be reverted', async () => {
  const library = await smallLibrary();
  const photo = join(library, 'Trips/Oslo/fjord.jpg');
  const before = snapshot(library)['Trips/Oslo/fjord.jpg'];
  const terminal = await browse(library);
  await terminal.after(`J${enter}E`, 'Brightness');
  await terminal.after(`c${'-'.repeat(15)}${'l'.repeat(20)}${'j'.repeat(20)}${enter}`, /Edit +240×160/);
  await terminal.untilQuarters('YYYY');
  await terminal.after('b', 'before');
  await terminal.untilQuarters('RGBY');
  await terminal.after('q', 'These edits have not been saved');
  await terminal.after(`n${enter}`, 'Edited fjord.jpg');
  await terminal.untilQuarters('YYYY');
  expect([await sizeOf(photo), await quartersOf(photo)]).toEqual(['240x160', 'YYYY']);
  await terminal.after(`:revert${enter}`, 'Reverted fjord.jpg');
  await terminal.untilQuarters('RGBY');
  expect(snapshot(library)['Trips/Oslo/fjord.jpg'].split(' ')[0]).toBe(before.split(' ')[0]);
});

test('duplicates that are found while the editor is open wait for it to close', async () => {
  const twin = await picture({ taken: '2018:01:01 10:00:00' });
  const library = await smallLibrary({ 'Trips/Oslo/one.jpg': twin, 'Trips/Oslo/two.jpg': twin });
  const terminal = await browse(library, withoutPictures);
  await terminal.idle(`J${enter}G:duplicates${enter}E`);
  expect(terminal.text).toMatch(/^ Trips › Oslo › tower\.jpg[^]*Brightness/);
  await terminal.after('q', 'Duplicates · 1 set');
});
