import { expect, test } from 'vitest';
import { filesIn, snapshot } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { xmpPacket } from '../../support/pictures.js';
import { browse, keys, withoutPictures } from '../../support/terminal.js';

const { enter, escape, control } = keys;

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
