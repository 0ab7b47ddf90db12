import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, snapshot } from '../support/folders.js';
import { smallLibrary } from '../support/library.js';
import { picture, quartersOf, sizeOf, xmpPacket } from '../support/pictures.js';
import { json, tintype } from '../support/program.js';
import { browse, keys } from '../support/terminal.js';

const { enter, escape, control } = keys;
const withoutPictures = ['--graphics', 'none'];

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

test('ratings, tags and captions go on the selection, and a new date moves the album at once', async () => {
  const library = await smallLibrary();
  const terminal = await browse(library, withoutPictures);
  await terminal.after(`Gk${enter}${control('a')}4`, 'Rated 2 photos ★★★★');
  await terminal.after(`tred, spring${enter}`, 'Tagged 2 photos');
  await terminal.after(`${escape}t${control('w')}${enter}`, 'Tagged rose.jpg');
  await terminal.after(`c${keys.paste('Rosa <b> & "co"')}${enter}`, 'Captioned rose.jpg');
  await terminal.after(`Dsoon${enter}`, 'Give a date such as');
  await terminal.after(`${control('u')}2025-01-02 03:04${enter}`, /Garden +2025-01-02[^]*Trips +2024/);
  expect(await json(library, 'list', 'Garden')).toMatchObject([
    { path: 'Garden/tulip.jpg', rating: 4, tags: ['red', 'spring'], caption: null },
    { rating: 4, tags: ['red'], caption: 'Rosa <b> & "co"', taken: '2025-01-02T03:04:00' },
  ]);
});

test('photos are copied, cut, pasted and renamed with their companions, and all of it is undone', async () => {
  const library = await smallLibrary({ 'Garden/rose.xmp': xmpPacket('xmp:Rating="2"') });
  const before = snapshot(library);
  const terminal = await browse(library, withoutPictures);
  await terminal.after(`Gk${enter}x${escape}aBest${enter}`, /Best +0[^]*This album is empty/);
  await terminal.after('p', 'Moved rose.jpg to Garden › Best');
  await terminal.after(`${enter}r${control('u')}queen${enter}`, 'Renamed rose.jpg to queen.jpg');
  await terminal.after(`ygtEmpty${enter}p`, 'Copied queen.jpg to Empty');
  await terminal.after(`${escape}r${control('u')}Trips${enter}`, 'Something of that name is already there');
  await terminal.after(`${control('u')}Full${enter}`, 'Renamed Empty to Full');
  expect(filesIn(library).filter((name) => !name.startsWith('Trips'))).toEqual([
    'Full/queen.jpg',
    'Full/queen.xmp',
    'Garden/Best/queen.jpg',
    'Garden/Best/queen.xmp',
    'Garden/tulip.jpg',
  ]);
  await terminal.after('uuuuu', 'Undone: Create Best');
  expect(snapshot(library)).toEqual(before);
});

test('keys typed ahead cull one photo after another, and the trash puts one back and destroys the rest', async () => {
  const library = await smallLibrary();
  const terminal = await browse(library, withoutPictures);
  await terminal.after('X', 'The trash is empty');
  await terminal.after(`J${enter}${enter}dd`, 'Moved opera.jpg to the trash');
  expect(terminal.lines[0]).toContain('tower.jpg');
  await terminal.after('X', /Trips\/Oslo\/fjord\.jpg +\d.* kB/);
  await terminal.after(`fjord${enter}`, /Oslo › fjord\.jpg[^]*Restored fjord\.jpg/);
  await terminal.after(`Xempty${enter}`, 'Destroy 1 item');
  await terminal.after(`${enter}n:history${enter}`, /Restore fjord\.jpg[^]*Delete opera\.jpg/);
  expect((await json(library, 'trash')).items).toHaveLength(1);
  await terminal.after(`${escape}:empty-trash${enter}y`, 'Emptied the trash');
  expect((await json(library, 'trash')).items).toEqual([]);
  expect(filesIn(join(library, 'Trips/Oslo'))).toEqual(['fjord.jpg', 'tower.jpg']);
});

test('what a change takes away leaves the selection and the clipboard', async () => {
  const terminal = await browse(await smallLibrary(), withoutPictures);
  await terminal.after(`J${enter}yj `, '1 to copy  1 selected');
  await terminal.after(`${keys.tab}r2${enter}`, 'Renamed Oslo to Oslo2');
  expect(terminal.lines[0]).not.toMatch(/to copy|selected/);
});

test('the library itself is never renamed or deleted, whatever is selected', async () => {
  const terminal = await browse(await smallLibrary(), withoutPictures);
  await terminal.after('j kr', 'This is the library itself');
  await terminal.after('z', 'works in the viewer');
  await terminal.after(' d', 'This is the library itself');
  expect(terminal.lines[0]).toContain('2 selected');
});

test('duplicates are shown side by side, where the spare one can be deleted', async () => {
  const twin = await picture({ taken: '2018:01:01 10:00:00' });
  const library = await smallLibrary({ 'Garden/one.jpg': twin, 'Trips/two.jpg': twin });
  const terminal = await browse(library, withoutPictures);
  await terminal.after(`:duplicates${enter}`, /Duplicates · 1 set[^]*one\.jpg[^]*two\.jpg/);
  await terminal.after('jd', 'Moved two.jpg to the trash');
  expect(['Garden/one.jpg', 'Trips/two.jpg'].map((name) => existsSync(join(library, name)))).toEqual([
    true,
    false,
  ]);
});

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
