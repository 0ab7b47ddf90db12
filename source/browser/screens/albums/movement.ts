// Moving through the tree and the grid, by key and by mouse.
import { type Area, type Spot, clamp, contains } from '../../../terminal/geometry.js';
import { bodyArea } from '../../core/painting/layout.js';
import { type State, type Update, saying } from '../../core/state.js';
import { besideDetails } from '../../photos/details/state.js';
import { currentAlbum, currentTile, isLoading, isOnAlbum } from '../../photos/state/current.js';
import { cancelRange, endRange, selectNone } from '../../photos/state/selection.js';
import { albumTree, selection, tileList } from '../../photos/state/slices.js';
import { closeResults, focusOnAlbum, focusOnTiles, goToTile } from '../../photos/state/tiles.js';
import { goToAlbum, goToRow, isUnfolded, pagePastEnd, toggleFolded } from '../../photos/state/tree.js';
import { openViewer } from '../viewer/state.js';
import { layoutOf, mostAcross, tilesInView } from './layout.js';
import { albumsLook } from './state.js';

export const stepRow = (state: State, by: number): State => goToRow(state, albumTree.of(state).row + by);

const hasAlbumsInside = (state: State): boolean => Boolean(currentAlbum(state)?.albums.length);

/** Folds the album, or else goes to the one above. */
export function foldOrGoUp(state: State): State {
  const { rows, row } = albumTree.of(state);
  const depth = rows[row]?.depth;
  if (!depth) return state;
  if (hasAlbumsInside(state) && isUnfolded(state)) return toggleFolded(state);
  return goToRow(
    state,
    rows.findLastIndex((other, index) => index < row && other.depth < depth),
  );
}

export const unfoldOrEnter: Update = (state) =>
  hasAlbumsInside(state) && !isUnfolded(state) ? toggleFolded(state) : focusOnTiles(state);

const rowsIn = (pages: number, shown: number): number =>
  Math.sign(pages) * Math.max(1, Math.floor(shown * Math.abs(pages)));

export function pageTree(state: State, pages: number): State {
  const by = rowsIn(pages, bodyArea(state).rows);
  return stepRow(albumsLook.set(state, { treeTop: albumsLook.of(state).treeTop + by }), by);
}

export const otherPane: Update = (state) => (isOnAlbum(state) ? focusOnTiles : focusOnAlbum)(endRange(state));

export function moveInGrid(state: State, across: number, down: number): State {
  const { cursor, tiles, results } = tileList.of(state);
  if (across < 0 && cursor === 0 && !results) return otherPane(state);
  const width = layoutOf(state).grid.across;
  const row = Math.floor(cursor / width) + down;
  return row < 0 || row * width >= tiles.length ? state : goToTile(state, cursor + across + down * width);
}

const scrollGrid = (state: State, by: number): State =>
  albumsLook.set(state, { gridTop: albumsLook.of(state).gridTop + by });

export function pageGrid(state: State, pages: number): State {
  const { across, down } = layoutOf(state).grid;
  const by = rowsIn(pages, down);
  const next = goToTile(state, tileList.of(state).cursor + by * across);
  return next === state ? pagePastEnd(state, pages) : scrollGrid(next, by);
}

export function openTile(state: State): State {
  const tile = currentTile(state);
  if (tile?.kind === 'album') return goToAlbum(state, tile.path);
  return tile || isLoading(state) ? openViewer(state) : saying(state, 'There is nothing here to open');
}

/** Ends the innermost thing that is going on. */
export function goBack(state: State): State {
  const { range, selected } = selection.of(state);
  if (range) return cancelRange(state);
  if (selected.size > 0) return selectNone(state);
  if (tileList.of(state).results) return closeResults(state);
  return isOnAlbum(state) ? selection.set(state, { clipboard: undefined }) : otherPane(state);
}

export function zoomTiles(state: State, by: 1 | -1): State {
  const { area, across, listed } = layoutOf(state).grid;
  if (listed) return saying(state, 'There are no pictures to enlarge');
  const wanted = clamp(across - by, 1, mostAcross(area.columns));
  const next = albumsLook.set(state, { tileColumns: area.columns / wanted });
  if (layoutOf(next).grid.across !== across) return next;
  return saying(state, `The tiles are as ${by > 0 ? 'large' : 'small'} as they go`);
}

function clickInTree(state: State, spot: Spot, area: Area): State {
  const { rows, row: before } = albumTree.of(state);
  const row = albumsLook.of(state).treeTop + spot.top - area.top;
  const depth = rows[row]?.depth;
  if (depth === undefined || tileList.of(state).results?.outside) return state;
  const there = goToRow(focusOnAlbum(state), row);
  const onMarker = spot.left <= depth * 2;
  return onMarker || (row === before && isOnAlbum(state)) ? toggleFolded(there) : there;
}

/** A click goes to a thing, and a second click opens it. */
export function clickInAlbums(state: State, spot: Spot): State {
  const { tree, grid } = layoutOf(state);
  if (tree && contains(tree, spot)) return clickInTree(state, spot, tree);
  const { index } = tilesInView(state, grid).find(({ area }) => contains(area, spot)) ?? {};
  if (index === undefined || !contains(besideDetails(state).main, spot)) return state;
  const again = !isOnAlbum(state) && tileList.of(state).cursor === index;
  return again ? openTile(state) : goToTile(focusOnTiles(state), index);
}

export function wheelInAlbums(state: State, spot: Spot, by: 1 | -1): State {
  const { tree } = layoutOf(state);
  if (tree && contains(tree, spot) && !tileList.of(state).results) return stepRow(focusOnAlbum(state), by);
  return moveInGrid(scrollGrid(focusOnTiles(state), by), 0, by);
}
