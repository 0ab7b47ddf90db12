import { currentTile } from './current.js';
import { type Results, type State, type Tile, saying } from './state.js';
import { receiveResults } from './tiles.js';

const including = (selected: ReadonlyMap<string, Tile>, tiles: readonly Tile[]): Map<string, Tile> =>
  tiles.reduce((all, tile) => all.set(tile.path, tile), new Map(selected));

/** Stretches a range that is being selected to the cursor. */
export function withRange(state: State): State {
  const { range, cursor, tiles } = state;
  if (!range) return state;
  const between = tiles.slice(Math.min(range.anchor, cursor), Math.max(range.anchor, cursor) + 1);
  return { ...state, selected: including(range.before, between) };
}

export function selectOne(state: State): State {
  if (state.range) return { ...state, range: undefined };
  const tile = currentTile(state);
  if (!tile) return saying(state, 'There is nothing here to select');
  const selected = new Map(state.selected);
  if (!selected.delete(tile.path)) selected.set(tile.path, tile);
  return { ...state, selected };
}

export function selectRange(state: State): State {
  if (state.range) return { ...state, range: undefined };
  if (state.tiles.length === 0) return saying(state, 'There is nothing here to select');
  const view = state.view === 'tree' ? 'grid' : state.view;
  return withRange({ ...state, view, range: { anchor: state.cursor, before: state.selected } });
}

/** Selects every tile or, where all are selected already, none. */
export function selectAll(state: State): State {
  if (state.tiles.length === 0) return saying(state, 'There is nothing here to select');
  const all = state.tiles.every(({ path }) => state.selected.has(path));
  return { ...state, range: undefined, selected: all ? new Map() : including(state.selected, state.tiles) };
}

/** Shows the photos of an import, with some of them ticked. */
export const offer = (state: State, { results, ticked }: { results: Results; ticked: Tile[] }): State => ({
  ...receiveResults({ ...state, slideshow: false, zoom: undefined }, { results }),
  selected: including(new Map(), ticked),
});

export const setChosen = (state: State, { chosen }: { chosen: boolean }): State => ({
  ...state,
  range: undefined,
  results: state.results && { ...state.results, chosen },
});

/** Drops what has been moved or deleted from the selection and the clipboard. */
export function forget(state: State, { paths }: { paths: ReadonlySet<string> }): State {
  const without = (tiles: ReadonlyMap<string, Tile>) =>
    new Map([...tiles].filter(([path]) => !paths.has(path)));
  const clipboard = state.clipboard && { ...state.clipboard, tiles: without(state.clipboard.tiles) };
  return {
    ...state,
    selected: without(state.selected),
    clipboard: clipboard?.tiles.size ? clipboard : undefined,
  };
}

export const selectNone = (state: State): State => ({ ...state, range: undefined, selected: new Map() });
