// The index's answers, beside those of a plain filter over the same photos.
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { summarise } from '../../../source/library/index/summary.js';
import { tablesOf } from '../../../source/library/index/table.js';
import { inOrderTaken } from '../../../source/library/order.js';
import { choose } from '../../../source/library/query/choose.js';
import { daysTest } from '../../../source/library/query/matching.js';
import { parseQuery } from '../../../source/library/query/parse.js';
import { searcherOf } from '../../../source/library/query/search.js';
import { atOnce } from '../../../source/system/steps.js';
import { folderWith } from '../../support/folders.js';
import { picture, xmpPacket } from '../../support/pictures.js';
import { json, tintype } from '../../support/program.js';
import { photosBelow, queries } from '../../support/queries.js';
import { browse, keys, withoutPictures } from '../../support/terminal.js';
import { runs } from '../../support/thorough.js';

const library = '/library';
const task = { settings: { imagesFolder: 'images' }, warn: () => expect.unreachable() };
const pathsOf = (photos) => photos.map(({ path }) => path);
const chosen = async (query, ...sources) =>
  (
    await choose(
      sources.map((photos) => ({ tables: tablesOf(photos), library })),
      query && parseQuery(query),
      task,
    )
  ).photos;

const forAny = (check, among = queries) =>
  fc.assert(
    fc.asyncProperty(photosBelow(library, 60), among, (photos, { text, filter }) =>
      check(photos, text, inOrderTaken(photos.filter((photo) => filter(photo, library)))),
    ),
    { numRuns: runs({ quick: 100, thorough: 600 }) },
  );

test('a query gives the very photos that pass its filter, in the order taken, with their count and groups', () =>
  forAny(async (photos, query, expected) => {
    const found = await chosen(query, photos);
    expect(found.length).toBe(expected.length);
    expect([...found.pages()].flat()).toEqual(expected);
    expect([...found.pagesOfPaths()].flat()).toEqual(pathsOf(expected));
    expect(found.slice(3, 9)).toEqual(expected.slice(3, 9));
    expect(photos.map(({ path }) => found.placeOf(path))).toEqual(
      photos.map((photo) => expected.indexOf(photo)),
    );
    const labels = new Map();
    for (const { label } of expected) labels.set(label ?? '', (labels.get(label ?? '') ?? 0) + 1);
    expect(found.groups('label')).toEqual(labels);
  }));

test("it means the same in the browser's search, and among paths that overlap", () =>
  forAny(async (photos, query, expected) => {
    const daysOf = (folder) =>
      summarise({ photos: photos.filter(({ path }) => dirname(path) === folder), broken: [] }).days;
    const searcher = atOnce(
      searcherOf({ path: library, albums: [] }, tablesOf(photos), daysOf, task.settings),
    );
    const found = atOnce(searcher(parseQuery(query))).photos;
    expect(pathsOf(found.slice())).toEqual(
      pathsOf(inOrderTaken([...photos]).filter((photo) => expected.includes(photo))),
    );
    expect((await chosen(query, photos.slice(0, 40), photos.slice(20))).slice()).toEqual(expected);
  }));

test('a folder is never passed over for its dates if it holds a match', () =>
  forAny(
    (photos, query, expected) => {
      const isWanted = daysTest(parseQuery(query));
      for (const match of expected) {
        const neighbours = photos.filter(({ path }) => dirname(path) === dirname(match.path));
        for (const some of [[match], neighbours])
          expect(isWanted(summarise({ photos: some, broken: [] }).days)).toBe(true);
      }
    },
    queries.filter(({ text }) => /date[:<>]/.test(text)),
  ));

test('a folder of thousands, with a name that is not UTF-8, comes back whole across its blocks and pages', async () => {
  const [model] = fc.sample(photosBelow(library, 60), 20).flat();
  const photos = Array.from({ length: 4500 }, (_, index) => ({
    ...model,
    path: `${library}/caf\udce9 ${index}.jpg`,
    rating: index % 6,
    tags: [`tag ${index}`],
  }));
  const found = await chosen('rating>=1', photos.toReversed());
  expect([...found.pages()].flat()).toEqual(photos.filter(({ rating }) => rating >= 1));
  expect(found.at(3749)).toEqual(photos[4499]);
  expect(pathsOf((await chosen('tag:"tag 4000" café', photos)).slice())).toEqual([photos[4000].path]);
});

test('on real files, search, --cached, --where and the browser all agree with the filter', async () => {
  const shot = ({ taken, rating, label, tags }) =>
    picture({
      taken: taken.replaceAll('-', ':').replace('T', ' '),
      xmp: xmpPacket(
        `xmp:Rating="${rating ?? 0}" xmp:Label="${label ?? ''}"`,
        `<dc:subject><rdf:Bag>${tags.map((tag) => `<rdf:li>${tag}</rdf:li>`).join('')}</rdf:Bag></dc:subject>`,
      ),
    });
  const drawn = fc
    .sample(photosBelow('.', 60), 4)
    .flat()
    .filter(({ format }) => format === 'jpeg');
  const folder = await folderWith(Object.fromEntries(drawn.map((photo) => [photo.path, shot(photo)])));
  const photos = await json(folder, 'list');
  expect(photos.length).toBeGreaterThan(10);
  const terminal = await browse(folder, withoutPictures);
  for (const { text, filter } of fc.sample(queries, runs({ quick: 4, thorough: 8 }))) {
    const expected = photos.filter((photo) => filter({ ...photo, path: join(folder, photo.path) }, folder));
    expect((await json(folder, 'search', text)).photos, text).toEqual(expected);
    expect((await json(folder, 'search', '--cached', text)).photos, text).toEqual(expected);
    expect((await tintype(folder, 'list', '--where', text)).lines, text).toEqual(pathsOf(expected));
    await terminal.idle(`/${keys.control('u')}${text}${keys.enter}`);
    const shown = Number(/ \d+\/(\d+) *$/m.exec(terminal.lines.at(-2))?.[1] ?? 0);
    expect(shown, text).toBe(expected.length + (await json(folder, 'search', text)).albums.length);
  }
});
