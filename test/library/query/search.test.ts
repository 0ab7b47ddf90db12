import { linkSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { QueryError, parseQuery } from '../../../source/library/query/parse.js';
import { pathsMatching } from '../../../source/library/query/search.js';
import { folderWith } from '../../support/folders.js';
import { raw } from '../../support/media/cameras.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, tintype } from '../../support/program.js';

function photosMatching(all, query) {
  const offered = all.map((photo) => ({ photo: { ...photo, path: `/${photo.path}` }, library: '/' }));
  const matching = pathsMatching(offered, parseQuery(query), { settings: { imagesFolder: 'images' } });
  return all.filter(({ path }) => matching.has(`/${path}`));
}

let folder;
let photos;
beforeAll(async () => {
  const tagged =
    '<dc:subject><rdf:Bag><rdf:li>Kids</rdf:li></rdf:Bag></dc:subject><dc:description><rdf:Alt><rdf:li>Under the tree</rdf:li></rdf:Alt></dc:description>';
  folder = await folderWith({
    'Côte d’Azur/beach.jpg': picture({ taken: '2019:06:30 23:59:59', xmp: xmpPacket('xmp:Rating="4"') }),
    'Côte d’Azur/harbour.nef': raw('nef', { taken: '2019:09:01 00:00:00' }),
    'Home/gifts.jpg': picture({ taken: '2020:12:24 18:00:00', xmp: xmpPacket('xmp:Rating="5"', tagged) }),
    'Home/scan.png': picture({ format: 'png' }),
  });
  photos = await json(folder, 'list');
});

test.each([
  ['COTE', 'beach harbour'],
  ['azur beach', 'beach'],
  ['"the tree"', 'gifts'],
  ['kid', 'gifts'],
  ['/^(be|gi).*jpg$/', 'beach gifts'],
  ['date:2019', 'beach harbour'],
  ['date:2019-06..2019-08', 'beach'],
  ['date:..2019-08', 'beach'],
  ['day:12-24 date:2020', 'gifts'],
  ['day:today is:undated', 'scan'],
  ['camera:nikon', 'harbour'],
  ['tag:kids', 'gifts'],
  ['tag:kid', ''],
  ['rating:4', 'beach'],
  ['rating:4..', 'beach gifts'],
  ['type:raw', 'harbour'],
  ['not:home not:type:raw', 'beach'],
  ['rating>=4', 'beach gifts'],
  ['rating>4', 'gifts'],
  ['rating<4', 'harbour scan'],
  ['rating=4', 'beach'],
  ['date<=2019-06', 'beach'],
  ['date>2019 date<2021', 'gifts'],
  ['not:rating>=4', 'harbour scan'],
  ['-tag:kids home', 'scan'],
  ['NOT tag:kids home', 'scan'],
  ['not:(tag:kids) home', 'scan'],
  ['not:tag:dog,kids home', 'scan'],
  ['tag:dog,kids', 'gifts'],
  ['type:raw,png', 'harbour scan'],
  ['tag:k*', 'gifts'],
  ['*.jpg', 'beach gifts'],
  ['beach OR gifts', 'beach gifts'],
  ['(beach OR gifts) rating:5', 'gifts'],
  ['NOT (beach OR gifts)', 'harbour scan'],
  ['-(rating:4 OR type:raw) -is:undated', 'gifts'],
  ['((azur type:raw) OR (home tag:kids))', 'harbour gifts'],
])('%s finds "%s"', (query, names) => {
  const found = photosMatching(photos, query);
  expect(found.map(({ path }) => basename(path).split('.')[0]).join(' ')).toBe(names);
});

test.each([
  ['-edited', ['a-edited.jpg']],
  ['IMG (1)', ['IMG (1).jpg']],
  ['(1)', ['IMG (1).jpg']],
  ['tag:"smith, anna"', ['IMG 1.jpg']],
  ['tag:a,b', ['IMG 1.jpg']],
  ['rock or roll', ['rock or roll.jpg']],
  ['E=mc2', ['E=mc2.jpg']],
  ['mum<3dad', ['mum<3dad.jpg']],
])('%s still means what it says', (query, names) => {
  const named = (name, tags = []) => ({ ...photos[0], path: name, companions: [], tags });
  const all = [
    ...['a-edited.jpg', 'IMG (1).jpg', 'rock or roll.jpg', 'E=mc2.jpg', 'mum<3dad.jpg'].map((name) =>
      named(name),
    ),
    named('IMG 1.jpg', ['Smith, Anna', 'a,b']),
    named('rock.jpg', ['a']),
  ];
  expect(photosMatching(all, query).map(({ path }) => path)).toEqual(names);
});

test.each([
  'rating>=x',
  'rating=>4',
  'rating!=4',
  'tag>kids',
  'stars>3',
  'not:ratng>=4',
  'rating >= 4',
  '(tag:kids',
  '!tag:kids',
  'rome OR',
  'NOT',
  'rating:4,',
  'tag:',
])('%s is refused, and never taken for a word', (query) =>
  expect(() => parseQuery(query)).toThrow(QueryError),
);

test('search prints albums, then photos; --where selects photos alone', async () => {
  expect((await tintype(folder, 'search', 'home')).lines).toEqual([
    'Home/',
    'Home/gifts.jpg',
    'Home/scan.png',
  ]);
  const { files } = await json(folder, 'delete', '.', '--where', 'home', '--dry-run');
  expect(files.map(({ path }) => path)).toEqual(['Home/gifts.jpg', 'Home/scan.png']);
});

test('no match says so, and changes nothing', async () => {
  expect(await tintype(folder, 'search', 'zebra')).toMatchObject({
    status: 0,
    stdout: '',
    stderr: 'No albums or photos match zebra.\n',
  });
  expect(await json(folder, 'delete', '.', '--where', 'zebra')).toEqual({ change: null, files: [] });
  expect((await tintype(folder, 'delete', '.', '--where', '')).status).toBe(2);
});

test('a bad query points at the fault', async () => {
  const { status, stderr } = await tintype(folder, 'search', 'home ratng:4');
  expect(status).toBe(2);
  expect(stderr).toMatch(/The nearest is rating:.*\n {2}home ratng:4\n {7}\^{7}\n/);
});

test('any text is a query, or is refused as one', () => {
  const pieces = fc.constantFrom(
    'not:',
    'date:',
    'day:',
    'rating:',
    'is:',
    '..',
    '/',
    '"',
    '(',
    '\\',
    '*',
    ')',
    ' OR ',
    'NOT ',
    '>=',
    ',',
    ' ',
    '2019',
    '-',
    'a',
  );
  fc.assert(
    fc.property(fc.string({ unit: pieces }), (text) => {
      try {
        photosMatching(photos, text);
      } catch (error) {
        expect(error).toBeInstanceOf(QueryError);
      }
    }),
    { numRuns: 1000 },
  );
});

test('duplicates groups identical files, and counts the space that the copies take', async () => {
  const same = await picture();
  const alike = Buffer.from(same);
  alike[alike.length - 3] ^= 1;
  const library = await folderWith({
    'A/a.jpg': same,
    'B/b.jpg': same,
    'B/alike.jpg': alike,
    'B/other.jpg': picture({ width: 20 }),
  });
  linkSync(join(library, 'B/other.jpg'), join(library, 'B/linked.jpg'));
  expect((await json(library, 'duplicates')).groups).toEqual([
    { paths: ['A/a.jpg', 'B/b.jpg'], bytes: same.length, wasted: same.length },
    { paths: ['B/linked.jpg', 'B/other.jpg'], bytes: expect.any(Number), wasted: 0 },
  ]);
});
