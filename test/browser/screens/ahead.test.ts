import { expect, test } from 'vitest';
import { select } from '../../../source/library/selection.js';
import { Previews } from '../../../source/pictures/previews/previews.js';
import { loadSettings } from '../../../source/system/settings/settings.js';
import { folderWith } from '../../support/folders.js';
import { numbered } from '../../support/library.js';
import { picture } from '../../support/pictures.js';
import { runEach } from '../../support/program.js';
import { browse } from '../../support/terminal.js';

/** Newest first, its albums are A to F. */
const library = () =>
  folderWith(
    Object.fromEntries(
      [...'ABCDEF'].flatMap((album, at) =>
        Object.keys(numbered(album, 2)).map((name, seed) => [
          name,
          picture({ taken: `${2020 - at}:01:01 10:00:00`, seed }),
        ]),
      ),
    ),
  );

/** The albums of which all photos have a preview in the cache. */
async function albumsReady(folder) {
  const { photos } = await select([folder], { settings: loadSettings(), progress: () => undefined });
  const previews = new Previews(Infinity);
  const isReady = (album) =>
    photos.every((photo) => !photo.path.includes(`/${album}/`) || previews.has(photo, 0));
  return [...'ABCDEF'].filter(isReady).join('');
}

test('previews are made ahead for the albums near the cursor, and for no others', async () => {
  const folder = await library();
  await runEach(folder, 'tree');
  const terminal = await browse(folder, ['--library', '.', 'B']);
  await terminal.idle();
  expect(await albumsReady(folder)).toBe('ABCD');
});

test('a small cache is left for what is on the screen', async () => {
  const folder = await library();
  await runEach(folder, 'tree', 'config cacheLimit 500kB');
  const terminal = await browse(folder, ['--library', '.', 'B']);
  await terminal.idle();
  expect(await albumsReady(folder)).toBe('B');
});
