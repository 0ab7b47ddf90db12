import { expect, test } from 'vitest';
import { folderWith } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { picture } from '../../support/pictures.js';
import { json, runEach } from '../../support/program.js';
import { browse, keys, withoutPictures } from '../../support/terminal.js';

const { enter, escape, control } = keys;

test('ratings, tags and captions go on the selection, and a new date moves the album at once', async () => {
  const library = await smallLibrary();
  const terminal = await browse(library, withoutPictures);
  await terminal.after(`Gk${enter}${control('a')}4`, 'Rated 2 photos ★★★★');
  await terminal.after(`tred, spring${enter}`, 'Tagged 2 photos');
  await terminal.after(`${escape}t${control('w')}${enter}`, 'Tagged rose.jpg');
  await terminal.after(`c${keys.paste('Rosa <b> & "co"')}${enter}`, 'Captioned rose.jpg');
  await terminal.after(`CFirst bloom${enter}`, 'Titled rose.jpg');
  await terminal.after(`Dsoon${enter}`, 'Give a date such as');
  await terminal.after(`${control('u')}2025-01-02 03:04${enter}`, /Garden +2025-01-02[^]*Trips +2024/);
  expect(await json(library, 'list', 'Garden')).toMatchObject([
    { path: 'Garden/tulip.jpg', rating: 4, tags: ['red', 'spring'], caption: null },
    {
      rating: 4,
      tags: ['red'],
      title: 'First bloom',
      caption: 'Rosa <b> & "co"',
      taken: '2025-01-02T03:04:00',
    },
  ]);
});

test('a tag with a comma is removed whole, and a rough date heads its album as roughly', async () => {
  const folder = await folderWith({ '1974-06 Hay.jpg': picture() });
  await runEach(folder, 'set . --tag Rome,2019 --tag old');
  const terminal = await browse(folder, withoutPictures);
  await terminal.after(enter, /[^\d] Jun 1974[^]*#Rome,2019/);
  await terminal.after(`t-rome, 2019, new${enter}`, 'Tagged');
  expect(await json(folder, 'list')).toMatchObject([{ tags: ['old', 'new'] }]);
});
