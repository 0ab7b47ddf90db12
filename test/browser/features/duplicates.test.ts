import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { smallLibrary } from '../../support/library.js';
import { picture } from '../../support/pictures.js';
import { browse, keys, withoutPictures } from '../../support/terminal.js';

const { enter } = keys;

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
