import { type Spot, clamp, contains } from '../../terminal/geometry.js';
import { foldOrRise, goToAlbum, goToRow, setFolded, stepAlbum, unfoldOrEnter } from './albums.js';
import { currentTile, isLoading } from './current.js';
import { layoutOf, tileArea } from './layout.js';
import { withRange } from './selection.js';
import { type State, middle, saying } from './state.js';
import { receiveResults } from './tiles.js';
import { pan } from './zoom.js';

/** Albums come first among results, and the viewer has nothing to show for them. */
const firstTile = ({ view, tiles }: State): number =>
  view === 'viewer'
    ? Math.max(
        0,
        tiles.findIndex(({ kind }) => kind !== 'album'),
      )
    : 0;

function goToTile(state: State, wanted: number): State {
  const cursor = clamp(wanted, firstTile(state), state.tiles.length - 1);
  return cursor === state.cursor ? state : withRange({ ...state, cursor, goal: undefined });
}

function neighbour(state: State, by: number): State {
  const next = goToTile(state, state.cursor + by);
  return next === state ? saying(state, `This is the ${by > 0 ? 'last' : 'first'} photo here`) : next;
}

export function move(state: State, { across = 0, down = 0 }: { across?: number; down?: number }): State {
  if (state.view === 'viewer') return state.zoom ? pan(state, across, down) : neighbour(state, across + down);
  if (state.view === 'tree') {
    if (down !== 0) return goToRow(state, state.row + down);
    return across < 0 ? foldOrRise(state) : unfoldOrEnter(state);
  }
  if (across < 0 && state.cursor === 0 && !state.results) return otherPane(state);
  const width = layoutOf(state).grid.across;
  const row = Math.floor(state.cursor / width) + down;
  return row < 0 || row * width >= state.tiles.length
    ? state
    : goToTile(state, state.cursor + across + down * width);
}

export const jump = (state: State, { to }: { to: number }): State =>
  state.view === 'tree' ? goToRow(state, to) : goToTile(state, to);

/** `pages` is a half or a whole, either way. A whole page goes on past the end of an album. */
export function page(state: State, { pages }: { pages: number }): State {
  const { body, grid } = layoutOf(state);
  const by = pages > 0 ? 1 : -1;
  const rowsOf = (shown: number): number => by * Math.max(1, Math.floor(shown * Math.abs(pages)));
  if (state.view === 'tree') {
    return goToRow({ ...state, treeTop: state.treeTop + rowsOf(body.rows) }, state.row + rowsOf(body.rows));
  }
  const next = goToTile(
    state,
    state.cursor + (state.view === 'viewer' ? by : rowsOf(grid.down) * grid.across),
  );
  if (next !== state)
    return { ...next, gridTop: state.gridTop + (state.view === 'grid' ? rowsOf(grid.down) : 0) };
  return Math.abs(pages) < 1 || state.results || isLoading(state)
    ? state
    : stepAlbum(state, { by, toEnd: by < 0 });
}

export function otherPane(state: State): State {
  // An import has no use for the tree, and so its other pane is the viewer.
  if (state.results?.kind === 'import') return state.view === 'grid' ? open(state) : back(state);
  return { ...state, view: state.view === 'tree' ? 'grid' : 'tree', range: undefined };
}

export function open(state: State): State {
  if (state.view === 'tree') return { ...state, view: 'grid' };
  const tile = currentTile(state);
  if (tile?.kind === 'album') return goToAlbum(state, { album: tile.path });
  if (!tile && !isLoading(state)) return saying(state, 'There is nothing here to open');
  return { ...state, view: 'viewer', zoom: undefined, centre: middle };
}

/** Undoes the innermost thing that is going on. */
export function back(state: State): State {
  if (state.slideshow) return { ...state, slideshow: false };
  if (state.view === 'viewer') return { ...state, view: 'grid', zoom: undefined };
  if (state.range) return { ...state, range: undefined, selected: state.range.before };
  if (state.results?.kind === 'import') return receiveResults({ ...state, selected: new Map() }, {});
  if (state.selected.size > 0) return { ...state, selected: new Map() };
  if (state.results) return receiveResults(state, {});
  return state.view === 'grid' ? otherPane(state) : { ...state, clipboard: undefined };
}

export function toggleSlideshow(state: State): State {
  if (state.slideshow) return { ...state, slideshow: false };
  if (!state.tiles.some(({ kind }) => kind === 'photo'))
    return saying(state, 'There are no photos here to show');
  const viewing: State = { ...state, view: 'viewer', zoom: undefined, slideshow: true };
  return goToTile(viewing, state.cursor);
}

export const nextSlide = (state: State): State =>
  goToTile(state, state.cursor + 1 < state.tiles.length ? state.cursor + 1 : 0);

/** A click goes to a thing, and a second click opens it. */
export function click(state: State, { spot }: { spot: Spot }): State {
  const { tree, grid, main } = layoutOf(state);
  if (!contains(main, spot) || state.view === 'editor') return state;
  if (state.view === 'viewer') return neighbour(state, spot.left < main.columns / 2 ? -1 : 1);
  if (tree && contains(tree, spot)) {
    const row = state.treeTop + spot.top - tree.top;
    if (row >= state.rows.length || state.results?.kind === 'import') return state;
    const there = goToRow({ ...state, view: 'tree' }, row);
    const onMarker = spot.left <= (state.rows[row]?.depth ?? 0) * 2;
    return onMarker || (row === state.row && state.view === 'tree')
      ? setFolded(there, there.unfolded.has(there.album))
      : there;
  }
  const first = state.gridTop * grid.across;
  const place = state.tiles
    .slice(first, first + grid.across * grid.down)
    .findIndex((_, index) => contains(tileArea(grid, index), spot));
  if (place < 0) return state;
  const again = state.view === 'grid' && state.cursor === first + place;
  return again ? open(state) : goToTile({ ...state, view: 'grid' }, first + place);
}

export function wheel(state: State, { spot, by }: { spot: Spot; by: number }): State {
  const { tree } = layoutOf(state);
  if (state.view === 'editor') return state;
  if (state.view === 'viewer') return move(state, { down: by });
  if (tree && contains(tree, spot) && !state.results) return move({ ...state, view: 'tree' }, { down: by });
  return move({ ...state, view: 'grid', gridTop: state.gridTop + by }, { down: by });
}
