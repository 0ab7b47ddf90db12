import { expect, test } from 'vitest';
import { folderWith, snapshot } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { picture } from '../../support/pictures.js';
import { browse, keys, tintypeIn } from '../../support/terminal.js';

const { enter, escape, right, pageDown, pageUp } = keys;

test('Enter leads to the viewer and Esc back, and looking writes nothing', async () => {
  const library = await smallLibrary();
  const before = snapshot(library);
  const terminal = await browse(library);
  await terminal.after(`J${enter}${right}${enter}`, 'Trips › Oslo › opera.jpg');
  await terminal.untilQuarters('RGBY');
  await terminal.after(escape, /opera\.jpg +2024-06-02 10:00 +600×400 +2\/3/);
  terminal.press(escape, 'q');
  expect((await terminal.exited).exitCode).toBe(0);
  expect(snapshot(library)).toEqual(before);
});

test('paging runs on into the next album, and back to the end of the last', async () => {
  const terminal = await browse(await smallLibrary());
  await terminal.after(`J${enter}${pageDown}${pageDown}`, 'forum.jpg');
  await terminal.after(`${enter}${pageDown}`, 'Garden › rose.jpg');
  await terminal.after(pageUp + pageUp, 'Oslo › tower.jpg');
  await terminal.after('K', 'This is the first album with photos');
  expect(terminal.lines[0]).toContain('tower.jpg');
});

test('the viewer zooms to real pixels, pans, and shows details with a histogram', async () => {
  const exif = { IFD0: { Make: 'Acme', Model: 'One' }, IFD2: { ExposureTime: '1/250', FNumber: '28/10' } };
  const terminal = tintypeIn(await folderWith({ 'a.jpg': picture({ width: 1200, height: 800, exif }) }), [
    'a.jpg',
  ]);
  await terminal.untilQuarters('RGBY');
  await terminal.after('z', '100%');
  terminal.press('llllljjjjj');
  await terminal.untilQuarters('YYYY');
  await terminal.after('zi', '1/250 s · f/2.8');
  expect(terminal.text).toMatch(/█[^]*Acme One/);
  await terminal.untilQuarters('RGBY');
});

test('a slideshow moves on by itself', async () => {
  const terminal = await browse(await smallLibrary());
  await terminal.after('Js', /fjord\.jpg +slideshow/);
  await terminal.until('opera.jpg');
  await terminal.idle('s');
  expect(terminal.lines[0]).toMatch(/opera\.jpg *$/);
});
