import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Keymap } from '../../source/browser/core/keys/keymap.js';
import { handlerOf, refusalOf } from '../../source/browser/core/keys/perform.js';
import { activeScreen, allActions, firstState, settled } from '../../source/browser/core/lookup.js';
import { sceneOf, textOfScene } from '../../source/browser/core/painting/scene.js';
import { refuseMistakes } from '../../source/browser/core/table-mistakes.js';
import { albumTree, tileList } from '../../source/browser/photos/state/slices.js';
import { receiveContents } from '../../source/browser/photos/state/tiles.js';
import { receiveTree } from '../../source/browser/photos/state/tree.js';
import { layoutOf } from '../../source/browser/screens/albums/layout.js';
import { albumsLook } from '../../source/browser/screens/albums/state.js';
import { features } from '../../source/browser/table.js';
import { flatten } from '../../source/library/album.js';
import { PhotoList } from '../../source/library/index/photo-list.js';
import { tablesOf } from '../../source/library/index/table.js';
import { atOnce } from '../../source/system/steps.js';
import { encloses } from '../../source/terminal/geometry.js';
import { runs } from '../support/thorough.js';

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

const photosIn = (path) =>
  Array.from({ length: flatten(tree).find((each) => each.path === path).own }, (_, index) => ({
    path: `${path}/${index}.jpg`,
    format: 'jpeg',
    width: [6000, 1, 30_000, null][index % 4],
    height: [4000, 1, 200, null][index % 4],
    taken: date,
    dateSource: 'exif',
    bytes: 1,
    ...{ tags: [], tagPaths: [], people: [] },
    companions: [],
  }));

const contentsOf = (path) => ({
  photos: atOnce(PhotoList.of(tablesOf(photosIn(path)))),
  broken: path === '/p/a/c' ? [{ path: `${path}/bad.jpg`, cause: 'the file is empty' }] : [],
});

const size = fc.record({ columns: fc.integer({ min: 1, max: 250 }), rows: fc.integer({ min: 1, max: 70 }) });
const spot = fc.record({ left: fc.nat(100), top: fc.nat(30) });
const dots = fc.constantFrom({ width: 1, height: 1 }, { width: 10, height: 10 }, undefined);

/** Each is a function from one state to the next. */
function stepsFor(table) {
  const actions = allActions(table);
  const handled = table.flatMap(({ modes = [] }) =>
    modes.flatMap(({ handles = {} }) => Object.keys(handles)),
  );
  const pressing = (some) =>
    fc.constantFrom(...some).map((action) => (state) => {
      const { update } = refusalOf(table, state, action) ? {} : handlerOf(table, state, action);
      return update?.(state) ?? state;
    });
  const leadFurther = ['open', 'next-album', 'edit', 'zoom-in', 'right'];
  const mouse = fc.tuple(fc.constantFrom('click', 'wheel'), spot, fc.constantFrom(1, -1));
  return fc.oneof(
    {
      weight: 10,
      arbitrary: pressing(actions.filter(({ name, update }) => update ?? handled.includes(name))),
    },
    { weight: 4, arbitrary: pressing(actions.filter(({ name }) => leadFurther.includes(name))) },
    mouse.map(
      ([kind, spot, by]) =>
        (state) =>
          activeScreen(table, state)[kind]?.(state, spot, by) ?? state,
    ),
    size.map((size) => (state) => ({ ...state, size })),
  );
}

function withContents(state) {
  const { album } = albumTree.of(state);
  return tileList.of(state).contents ? state : receiveContents(state, album, contentsOf(album));
}

function checkAnySteps(table, numRuns) {
  const keymap = new Keymap(allActions(table), {});
  const apply = (state, step) => settled(table, step(state), state);
  const after = (state, step) => apply(apply(state, step), withContents);
  const anySteps = fc.array(stepsFor(table), { maxLength: 60, size: 'max' });
  const property = fc.property(size, dots, anySteps, (size, dot, steps) => {
    const start = firstState(
      table,
      { root: '/p', size, dot, cell: { width: 10, height: 20 } },
      { saved: {} },
    );
    const state = [(first) => receiveTree(first, tree), ...steps].reduce(after, start);
    const [{ rows, row, album }, { cursor, tiles }] = [albumTree.of(state), tileList.of(state)];
    const { grid } = layoutOf(state);
    const gridRow = Math.floor(cursor / grid.across) - albumsLook.of(state).gridTop;
    expect(rows[row].album.path).toBe(album);
    expect(cursor).toBeLessThan(Math.max(1, tiles.length));
    expect(tiles.length === 0 || (gridRow >= 0 && gridRow < grid.down)).toBe(true);
    const screen = { left: 0, top: 0, ...state.size };
    const isAstray = ({ area }) => area.columns < 1 || area.rows < 1 || !encloses(screen, area);
    const scene = sceneOf({ features: table, keymap }, state);
    expect(scene.pictures.filter(({ when }) => when !== 'ahead').filter(isAstray)).toEqual([]);
    expect(textOfScene(scene, 'dark').layers.length).toBeGreaterThan(0);
  });
  fc.assert(property, { numRuns });
}

test('after any keys, clicks and sizes, the cursor is in view, pictures lie on the screen, and it can be drawn', () => {
  checkAnySteps(features, runs({ quick: 40, thorough: 300 }));
});

test('the browser does without the editor', () => {
  const others = features.filter(({ screen }) => screen?.id.name !== 'editor');
  expect(
    allActions(others)
      .map(({ name, help }) => `${name}: ${help}`)
      .join('\n'),
  ).not.toMatch(/edit/i);
  checkAnySteps(others, runs({ quick: 10, thorough: 50 }));
});

const action = { name: 'count', group: 'Look', keys: [], help: '', modes: ['grid'] };
const withAction = (fields) => ({ actions: [{ ...action, ...fields }] });

test.each([
  [withAction({ modes: ['gird'] }), /"count" names "gird", which is no mode.*nearest is "grid"/],
  [
    { modes: [{ name: 'map', where: '', isOn: () => false, handles: { bakc: {} } }] },
    /"map" names "bakc", which is no action.*nearest is "back"/,
  ],
  [withAction({ name: 'undo' }), /Two actions are called "undo"/],
  [withAction({ keys: ['gl'] }), /"count" has "gl", which is no key.*"g t"/],
  [withAction({ keys: ['c'] }), /"c" of "caption" and "c" of "count" clash in the grid/],
  [withAction({ keys: ['g'] }), /"g g" of "first" and "g" of "count" clash in the grid/],
  [withAction({ keys: ['c x'] }), /"c" of "caption" and "c x" of "count" clash in the grid/],
])('a mistake in a row is refused by name: %#', (row, message) => {
  expect(() => refuseMistakes([...features, row])).toThrow(message);
});

test('a mistake in a view names its screen', () => {
  const table = features.map((row) => ({
    ...row,
    screen: row.screen && { ...row.screen, Body: () => 'hello' },
  }));
  const state = firstState(
    table,
    { root: '/p', size: { columns: 80, rows: 24 }, cell: { width: 10, height: 20 } },
    { saved: {} },
  );
  expect(() => sceneOf({ features: table, keymap: new Keymap(allActions(table), {}) }, state)).toThrow(
    /screen "albums".*"hello" must be inside a <Line>/,
  );
});

test('every folder of screens/ and features/ has its row in the table', async () => {
  const folders = ['screens', 'features'].flatMap((kind) =>
    readdirSync(`source/browser/${kind}`).map((name) => `source/browser/${kind}/${name}`),
  );
  const withoutRow = [];
  for (const folder of folders) {
    const exported = Object.values(await import(resolve(folder, 'index.js')));
    if (!exported.some((row) => features.includes(row))) withoutRow.push(folder);
  }
  expect(withoutRow).toEqual([]);
});
