import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { json } from '../../support/program.js';
import { browse, keys, withoutPictures } from '../../support/terminal.js';

const { enter, escape } = keys;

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
