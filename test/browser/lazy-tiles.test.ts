import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  AllTiles,
  tilesBetween,
  withPhotosReversed,
  withoutPaths,
} from '../../source/browser/photos/state/lazy-tiles.js';
import { PhotoList } from '../../source/library/index/photo-list.js';
import { tablesOf } from '../../source/library/index/table.js';
import { inOrderTaken } from '../../source/library/order.js';
import { atOnce } from '../../source/system/steps.js';
import { photosBelow } from '../support/queries.js';

const made = (kind, count) =>
  Array.from({ length: count }, (_, index) => ({ kind, path: `/${kind}/${index}` }));

test('tiles that are turned round, or lack some, are what an array would be', () => {
  const property = fc.property(
    photosBelow('/p', 40),
    fc.nat(3),
    fc.nat(2),
    fc.boolean(),
    fc.array(fc.nat(45)),
    (photos, albums, broken, reversed, hidden) => {
      const all = AllTiles.of(
        made('album', albums),
        atOnce(PhotoList.of(tablesOf(photos))),
        made('broken', broken),
      );
      const ordered = reversed ? inOrderTaken(photos).reverse() : inOrderTaken(photos);
      const paths = [...made('album', albums), ...ordered, ...made('broken', broken)].map(({ path }) => path);
      const gone = hidden.map((at) => paths[at] ?? '/nowhere');
      const expected = paths.filter((path) => !gone.includes(path));
      const tiles = withoutPaths(reversed ? withPhotosReversed(all) : all, gone);
      expect(tilesBetween(tiles).map((tile) => tile.photo?.path ?? tile.path)).toEqual(expected);
      expect(paths.map((path) => tiles.placeOf(path))).toEqual(paths.map((path) => expected.indexOf(path)));
      expect([tiles.at(-1), tiles.at(expected.length)]).toEqual([undefined, undefined]);
    },
  );
  fc.assert(property);
});
