import { type State, type Update, saying } from '../../core/state.js';
import { currentTile } from './current.js';
import { tilesBetween } from './lazy-tiles.js';
import { type Tile, selection, tileList } from './slices.js';

const including = (selected: ReadonlyMap<string, Tile>, tiles: readonly Tile[]): Map<string, Tile> =>
  tiles.reduce((all, tile) => all.set(tile.path, tile), new Map(selected));

const nothingToSelect: Update = (state) => saying(state, 'There is nothing here to select');

/** Stretches a range that is being selected to the cursor. */
export function withRange(state: State): State {
  const { range } = selection.of(state);
  const { cursor, tiles } = tileList.of(state);
  if (!range) return state;
  const between = tilesBetween(tiles, Math.min(range.anchor, cursor), Math.max(range.anchor, cursor) + 1);
  return selection.set(state, { selected: including(range.before, between) });
}

/** What the range took in stays selected. */
export const endRange: Update = (state) => selection.set(state, { range: undefined });

export function cancelRange(state: State): State {
  const { range } = selection.of(state);
  return range ? selection.set(state, { range: undefined, selected: range.before }) : state;
}

export const selectOnly = (state: State, tiles: readonly Tile[]): State =>
  selection.set(state, { range: undefined, selected: including(new Map(), tiles) });

export const selectNone: Update = (state) => selectOnly(state, []);

export function selectOne(state: State): State {
  if (selection.of(state).range) return endRange(state);
  const tile = currentTile(state);
  if (!tile) return nothingToSelect(state);
  const selected = new Map(selection.of(state).selected);
  if (!selected.delete(tile.path)) selected.set(tile.path, tile);
  return selection.set(state, { selected });
}

export function selectRange(state: State): State {
  const { range, selected } = selection.of(state);
  const { cursor, tiles } = tileList.of(state);
  if (range) return endRange(state);
  if (tiles.length === 0) return nothingToSelect(state);
  const onTiles = tileList.set(state, { focus: 'tile' });
  return withRange(selection.set(onTiles, { range: { anchor: cursor, before: selected } }));
}

/** Selects every tile or, where all are selected already, none. */
export function selectAll(state: State): State {
  const { selected } = selection.of(state);
  const tiles = tilesBetween(tileList.of(state).tiles);
  if (tiles.length === 0) return nothingToSelect(state);
  if (tiles.every(({ path }) => selected.has(path))) return selectNone(state);
  return selection.set(state, { range: undefined, selected: including(selected, tiles) });
}

/** Drops what has been moved or deleted from the selection and the clipboard. */
export function forget(state: State, paths: ReadonlySet<string>): State {
  const { selected, clipboard } = selection.of(state);
  const without = (tiles: ReadonlyMap<string, Tile>) =>
    new Map([...tiles].filter(([path]) => !paths.has(path)));
  const left = clipboard && { ...clipboard, tiles: without(clipboard.tiles) };
  return selection.set(state, {
    selected: without(selected),
    clipboard: left?.tiles.size ? left : undefined,
  });
}
