import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, folderWith, snapshot } from '../../support/folders.js';
import { raw } from '../../support/media/cameras.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { exiftool, json, testWith, tintype } from '../../support/program.js';
import { browse, keys } from '../../support/terminal.js';

const taken = '2019:06:01 12:00:00';
const labelled = (rating, tag, caption) =>
  xmpPacket(
    `xmp:Rating="${rating}"`,
    `<dc:subject><rdf:Bag><rdf:li>${tag}</rdf:li></rdf:Bag></dc:subject>
     <dc:description><rdf:Alt><rdf:li xml:lang="x-default">${caption}</rdf:li></rdf:Alt></dc:description>`,
  );

const triplets = () =>
  folderWith({
    'A/a.jpg': picture({ taken }),
    'A/a.cr2': raw('cr2', { taken }),
    'B/b.jpg': picture({ taken }),
    'B/b.jpg.xmp': labelled(5, 'kids', 'At the lake'),
    'C/c.jpg': picture({ taken }),
    'C/c.xmp': labelled(2, 'dog', 'With Rex'),
  });

test('duplicates shows what only some copies have', async () => {
  const { stdout } = await tintype(await triplets(), 'duplicates');
  expect(stdout).toMatch(/A\/a.jpg +\(CR2 file\)/);
  expect(stdout).toMatch(/B\/b.jpg +\(XMP file, 5 stars, tag kids, caption "At the lake"\)/);
});

testWith('exiftool')('--merge keeps one photo with all that the copies had, as one change', async () => {
  const folder = await triplets();
  const before = snapshot(folder);
  const rehearsed = await json(folder, 'duplicates', '--merge', '--dry-run');
  expect(snapshot(folder)).toEqual(before);
  expect((await json(folder, 'duplicates', '--merge')).files).toEqual(rehearsed.files);

  const [photo, ...others] = await json(folder, 'list');
  expect([photo.path, photo.companions.includes('A/a.cr2'), others]).toEqual(['A/a.jpg', true, []]);
  expect(
    exiftool(
      join(
        folder,
        photo.companions.find((path) => path.endsWith('.xmp')),
      ),
    ),
  ).toMatchObject({
    Rating: 5,
    Subject: ['kids', 'dog'],
    Description: 'At the lake\nWith Rex',
  });
  await tintype(folder, 'undo');
  expect(snapshot(folder)).toEqual(before);
});

test('copies whose RAW files differ both stay, and that is said', async () => {
  const folder = await folderWith({
    'A/a.jpg': picture({ taken }),
    'A/a.cr2': raw('cr2', { taken }),
    'B/a.jpg': picture({ taken }),
    'B/a.cr2': raw('cr2', { taken, seed: 3 }),
  });
  const before = snapshot(folder);
  expect((await tintype(folder, 'duplicates', '--merge')).stdout).toContain('a.cr2 differs');
  expect(snapshot(folder)).toEqual(before);
});

test('import --move brings the labels of a duplicate into the library, and names all that stays on the card', async () => {
  const clips = Array.from({ length: 8 }, (_, index) => `card/clip${index}.avi`);
  const folder = await folderWith({
    'lib/a.jpg': picture({ taken }),
    'lib/a.jpg.xmp': labelled(2, 'dog', 'With Rex'),
    'card/x.jpg': picture({ taken }),
    'card/x.jpg.xmp': labelled(5, 'kids', 'With Rex'),
    ...Object.fromEntries(clips.map((name) => [name, `RIFF ${name}`])),
  });
  const before = snapshot(folder);
  const { stdout } = await tintype(folder, 'import', 'card', '--into', 'lib', '--move');
  for (const clip of clips) expect(stdout).toContain(`Left behind ${clip}`);
  expect(filesIn(folder).filter((name) => name.startsWith('card'))).toEqual(clips);
  expect(await json(folder, 'list', 'lib')).toMatchObject([
    { rating: 5, tags: ['dog', 'kids'], caption: 'With Rex' },
  ]);
  await tintype(folder, 'undo');
  expect(snapshot(folder)).toEqual(before);
});

test('the browser offers the merge, and asks first', async () => {
  const folder = await triplets();
  const terminal = await browse(folder, ['--graphics', 'none']);
  await terminal.after(`:duplicates${keys.enter}`, 'M merges them');
  await terminal.after('M', 'Move 2 copies');
  await terminal.after('y', 'Merged 2 duplicates');
  expect(await json(folder, 'list')).toMatchObject([{ rating: 5 }]);
});

test("import --move keeps the date that only a duplicate's name had", async () => {
  const folder = await folderWith({ 'lib/a.jpg': picture(), 'card/IMG_20150505_101010.jpg': picture() });
  await tintype(folder, 'import', 'card', '--into', 'lib', '--move');
  expect(await json(folder, 'list')).toMatchObject([{ path: 'lib/a.jpg', taken: '2015-05-05T10:10:10' }]);
});
