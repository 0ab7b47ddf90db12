import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Keymap } from '../../source/browser/core/keys/keymap.js';
import { refusalOf } from '../../source/browser/photos/refusals.js';
import { actions } from '../../source/browser/features.js';
import { shotsOf } from '../../source/browser/core/pictures/wanted.js';
import { layoutOf } from '../../source/browser/screens/albums/layout.js';
import { reduce } from '../../source/browser/state/reducer.js';
import { firstPlace, initialState } from '../../source/browser/core/state.js';
import { sceneOf } from '../../source/browser/core/painting/scene.js';
import { flatten } from '../../source/library/album.js';
import { encloses } from '../../source/terminal/geometry.js';

const date = '2020-01-01T10:00:00';
const album = (path, own, albums = []) => ({
  path,
  name: path.split('/').at(-1),
  own,
  albums,
  photos: albums.reduce((sum, { photos }) => sum + photos, own),
  date,
});
const tree = album('/p', 0, [
  album('/p/a', 0, [album('/p/a/写真', 45), album('/p/a/c', 1)]),
  album('/p/d', 0),
]);

const contentsOf = (path) => ({
  photos: Array.from({ length: flatten(tree).find((each) => each.path === path).own }, (_, index) => ({
    path: `${path}/${index}.jpg`,
    format: 'jpeg',
    width: [6000, 1, 30_000, null][index % 4],
    height: [4000, 1, 200, null][index % 4],
    taken: date,
    dateSource: 'exif',
    bytes: 1,
    tags: [],
    companions: [],
  })),
  broken: path === '/p/a/c' ? [{ path: `${path}/bad.jpg`, cause: 'the file is empty' }] : [],
});

const size = fc.record({ columns: fc.integer({ min: 1, max: 250 }), rows: fc.integer({ min: 1, max: 70 }) });
const spot = fc.record({ left: fc.nat(100), top: fc.nat(30) });
const named = (...names) => fc.constantFrom(...actions.filter(({ name }) => names.includes(name)));
const step = fc.oneof(
  { weight: 10, arbitrary: fc.constantFrom(...actions.filter(({ does }) => typeof does !== 'function')) },
  { weight: 4, arbitrary: named('open', 'next-album', 'edit', 'zoom-in', 'right') },
  fc.record({ type: fc.constantFrom('click', 'wheel'), spot, by: fc.constantFrom(1, -1) }),
  size.map((size) => ({ type: 'set', to: { size } })),
);

function after(state, step) {
  const next = step.does && refusalOf(step, state) ? state : reduce(state, step.does ?? step);
  const { album } = next;
  return next.contents ? next : reduce(next, { type: 'receiveContents', album, contents: contentsOf(album) });
}

test('after any keys, clicks and sizes, the cursor is in view, pictures lie on the screen, and it can be drawn', () => {
  const keymap = new Keymap(actions, {});
  const dots = fc.constantFrom({ width: 1, height: 1 }, { width: 10, height: 10 }, undefined);
  const property = fc.property(
    size,
    dots,
    fc.array(step, { maxLength: 60, size: 'max' }),
    (size, dot, steps) => {
      const start = initialState({
        ...firstPlace('/p'),
        root: '/p',
        size,
        dot,
        cell: { width: 10, height: 20 },
      });
      const state = steps.reduce(after, after(start, { type: 'receiveTree', tree }));
      const { grid } = layoutOf(state);
      const row = Math.floor(state.cursor / grid.across) - state.gridTop;
      expect(state.rows[state.row].album.path).toBe(state.album);
      expect(state.cursor).toBeLessThan(Math.max(1, state.tiles.length));
      expect(state.tiles.length === 0 || (row >= 0 && row < grid.down)).toBe(true);
      const screen = { left: 0, top: 0, ...state.size };
      const isAstray = ({ area }) => area.columns < 1 || area.rows < 1 || !encloses(screen, area);
      expect(shotsOf(state, 1).now.filter(isAstray)).toEqual([]);
      expect(sceneOf(state, keymap, 'dark').layers.length).toBeGreaterThan(0);
    },
  );
  fc.assert(property, { numRuns: 40 });
});
