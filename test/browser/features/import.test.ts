import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cardsIn } from '../../../source/browser/features/import/source.js';
import { filesIn, folderWith, snapshot } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { testWith, tintype } from '../../support/program.js';
import { browse, keys, withoutPictures } from '../../support/terminal.js';

const { enter, escape, tab, right, down, control } = keys;

const cardFor = (library) =>
  folderWith({
    'DCIM/100/a.jpg': picture({ taken: '2025:03:01 10:00:00', seed: 11 }),
    'DCIM/100/a.xmp': xmpPacket('xmp:Rating="3"'),
    'DCIM/100/b.jpg': picture({ taken: '2025:03:02 10:00:00', seed: 12 }),
    'DCIM/100/c.jpg': picture({ taken: '2025:03:03 10:00:00', seed: 13 }),
    'DCIM/100/old.jpg': readFileSync(join(library, 'Garden/rose.jpg')),
  });

test('the wizard unticks duplicates, takes what is ticked into a new album, and is undone as one', async () => {
  const library = await smallLibrary();
  const card = await cardFor(library);
  const before = [snapshot(library), snapshot(card)];
  const terminal = await browse(library);
  await terminal.after(`I${enter}${card}/nowhere${enter}`, 'There is no such file or folder');
  await terminal.after(`${control('w')}D${tab}${enter}`, 'Import · 3 new · 1 duplicate');
  expect(terminal.lines[0]).toContain('3 ticked');
  await terminal.after(`ll${tab}`, '✓ b.jpg');
  await terminal.untilQuarters('RGBY');
  await terminal.after(` ${enter}Trips/.hidden${enter}`, 'would be hidden');
  await terminal.after(`${enter}Trips/New York${enter}`, 'Import 2 photos into Trips › New York');
  await terminal.after(enter, /New York +2025-03-03[^]*a .* ★3[^]*Imported 2 photos into Trips › New York/);
  expect(filesIn(join(library, 'Trips/New York'))).toEqual(['a.jpg', 'a.xmp', 'c.jpg']);
  await terminal.after('u', 'Undone');
  expect([snapshot(library), snapshot(card)]).toEqual(before);
});

test('it files by date and clears the card, or backs out with nothing done', async () => {
  const library = await smallLibrary();
  const card = await cardFor(library);
  const terminal = await browse(library, withoutPictures);
  await terminal.after(`I${enter}${card}${enter}`, '3 ticked');
  await terminal.after(`${enter}${enter}${escape}${escape}${escape}z`, 'works in the viewer');
  expect(terminal.text).not.toMatch(/ticked|selected/);
  await terminal.after(`I${enter}${card}${enter}`, '3 ticked');
  await terminal.after(`${enter}${enter}${right}${down}${right}${enter}`, 'Imported 3 photos');
  expect(filesIn(join(library, '2025'))).toEqual([
    '2025-03-01/a.jpg',
    '2025-03-01/a.xmp',
    '2025-03-02/b.jpg',
    '2025-03-03/c.jpg',
  ]);
  expect(filesIn(card)).toEqual(['DCIM/100/old.jpg']);
});

test('an encrypted archive asks for its passphrase, and what was unpacked goes when the browser does', async () => {
  const library = await smallLibrary();
  const card = await cardFor(library);
  await tintype(card, 'export', 'DCIM', '--originals', '--out', 'a.zip.age', {
    env: { TINTYPE_PASSPHRASE: 'sesame' },
  });
  const terminal = await browse(library, withoutPictures);
  const scratch = () => readdirSync(join(process.env.TINTYPE_HOME, 'cache/scratch'));
  await terminal.after(`I${enter}${card}/a.zip.age${enter}`, 'Passphrase');
  await terminal.after(`sesame${enter}`, '3 ticked');
  expect([terminal.output.includes('sesame'), scratch().length]).toEqual([false, 1]);
  terminal.pty.kill('SIGTERM');
  await terminal.exited;
  expect(scratch()).toEqual([]);
});

testWith('gphoto2')('a camera is read through gphoto2', async () => {
  const library = await smallLibrary();
  const card = await cardFor(library);
  const terminal = await browse(library, withoutPictures, { env: { HOME: process.env.TINTYPE_HOME } });
  await terminal.after(`GIcamera${enter}disk:${card}${enter}`, '3 ticked');
  await terminal.after(enter.repeat(3), 'Imported 3 photos into Empty');
  expect(filesIn(join(library, 'Empty'))).toEqual(expect.arrayContaining(['a.jpg', 'b.jpg', 'c.jpg']));
});

testWith('scanimage')('a page is scanned through scanimage', async () => {
  const library = await smallLibrary();
  const env = { SANE_CONFIG_DIR: await folderWith({ 'dll.conf': 'test\n' }) };
  const terminal = await browse(library, withoutPictures, { env });
  await terminal.after(`GIscanner${enter}test${down}50${enter}`, '1 ticked');
  await terminal.after(enter.repeat(3), /Imported scan-.*\.png into Empty/);
  expect(filesIn(join(library, 'Empty'))).toEqual([expect.stringMatching(/^scan-.*\.png$/)]);
});

test('a mounted volume is offered as a card if it has a DCIM folder', async () => {
  const media = await folderWith({ 'NIKON/DCIM/': null, 'Backup/Documents/': null, 'note.txt': '' });
  expect(cardsIn([media, join(media, 'missing')])).toEqual([join(media, 'NIKON')]);
});
