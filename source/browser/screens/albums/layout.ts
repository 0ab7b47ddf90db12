// Where the tree and the tiles go. Drawing, paging and the mouse all read it from here.
import { type Area, type Span, clamp } from '../../../terminal/geometry.js';
import { bodyArea, scrolled } from '../../core/painting/layout.js';
import type { State } from '../../core/state.js';
import { besideDetails } from '../../photos/details/state.js';
import { currentAlbum, isOnAlbum } from '../../photos/state/current.js';
import { tilesBetween } from '../../photos/state/lazy-tiles.js';
import { type Tile, albumTree, tileList } from '../../photos/state/slices.js';
import { albumsLook } from './state.js';

export interface Grid {
  area: Area;
  across: number;
  down: number;
  tile: Span;
  /** Without pictures, each tile is a line of text. */
  listed: boolean;
}

interface Layout {
  tree: Area | undefined;
  banner: Area | undefined;
  cover: Area | undefined;
  grid: Grid;
}

/** Below this width, only the pane in use is shown. */
const twoPanesFrom = 64;
const smallestTile = 12;

/** How many columns give a picture of so many rows the usual shape of a photo. */
const columnsPerRow = ({ cell }: State): number => (1.5 * cell.height) / cell.width;

/** Where pictures are scarce, the tiles have them all. */
const allowsCover = ({ dot, mostPictures }: State): boolean => dot !== undefined && mostPictures > 12;

export const mostAcross = (columns: number): number => Math.max(1, Math.floor(columns / smallestTile));

function gridWith(across: number, area: Area, state: State): Grid {
  const columns = Math.floor(area.columns / across);
  const ideal = Math.max(2, Math.round((columns - 2) / columnsPerRow(state))) + 2;
  const down = Math.max(1, Math.floor(area.rows / ideal + 0.25));
  // Tiles are squeezed to fit one more row in, but not for a row that would be empty.
  const filled = clamp(Math.ceil(tileList.of(state).tiles.length / across), 1, down);
  const tile = { columns, rows: Math.min(ideal, Math.floor(area.rows / filled)) };
  return { area, across, down: Math.min(down, Math.floor(area.rows / tile.rows)), tile, listed: false };
}

/** Where the terminal can show only so many pictures, tiles grow until no more than that are in view. */
function gridWithin(across: number, area: Area, state: State): Grid {
  const grid = gridWith(across, area, state);
  const most = state.mostPictures - Number(allowsCover(state));
  if (across * grid.down <= most) return grid;
  return across > 1 ? gridWithin(across - 1, area, state) : { ...grid, down: most };
}

function gridIn(area: Area, state: State): Grid {
  if (!state.dot || area.rows < 4 || area.columns < smallestTile) {
    return { area, across: 1, down: Math.max(1, area.rows), tile: { ...area, rows: 1 }, listed: true };
  }
  const acrossFor = (tileColumns: number): number =>
    clamp(Math.round(area.columns / tileColumns), 1, mostAcross(area.columns));
  const { tileColumns: chosen } = albumsLook.of(state);
  if (chosen) return gridWithin(acrossFor(chosen), area, state);
  // Blocks need more room than real pixels before a picture can be told from its neighbour.
  const usual = acrossFor(clamp(state.size.columns / 6.5, state.dot.width > 1 ? 21 : 16, 34));
  // A small album has larger tiles, so long as they are all in view.
  for (let across = Math.ceil(usual * 0.6); across < usual; across++) {
    const grid = gridWithin(across, area, state);
    if (grid.across * grid.down >= tileList.of(state).tiles.length) return grid;
  }
  return gridWithin(usual, area, state);
}

export function layoutOf(state: State): Layout {
  const { main } = besideDetails(state);
  const both = main.columns >= twoPanesFrom;
  const alone = isOnAlbum(state) ? main.columns : 0;
  const treeColumns = both ? clamp(Math.round(main.columns * 0.27), 34, 48) : alone;
  const right = {
    ...main,
    left: treeColumns + Number(both),
    columns: main.columns - treeColumns - Number(both),
  };
  const isEmpty = currentAlbum(state)?.photos === 0;
  const hasCover =
    allowsCover(state) && !tileList.of(state).results && !isEmpty && main.rows >= 18 && right.columns >= 40;
  const bannerRows = hasCover ? clamp(Math.floor(main.rows / 6), 4, 8) : Number(main.rows > 2);
  const coverColumns = Math.min(Math.round(bannerRows * columnsPerRow(state)), Math.floor(right.columns / 2));
  const cover = hasCover
    ? { ...right, left: right.left + 1, columns: coverColumns, rows: bannerRows }
    : undefined;
  const taken = cover ? cover.columns + 2 : 0;

  return {
    tree: treeColumns > 0 ? { ...main, columns: treeColumns } : undefined,
    banner:
      right.columns > 0
        ? { ...right, left: right.left + taken, columns: right.columns - taken, rows: bannerRows }
        : undefined,
    cover,
    grid: gridIn({ ...right, top: right.top + bannerRows, rows: right.rows - bannerRows }, state),
  };
}

interface TileOnScreen {
  tile: Tile;
  index: number;
  area: Area;
}

/** The tiles of some rows, each with the area that it would have if those rows were at the top. */
export function tilesInRows(
  state: State,
  { area, across, tile: span }: Grid,
  firstRow: number,
  rows: number,
): TileOnScreen[] {
  if (firstRow < 0) return [];
  const first = firstRow * across;
  return tilesBetween(tileList.of(state).tiles, first, first + rows * across).map((tile, at) => ({
    tile,
    index: first + at,
    area: {
      left: area.left + (at % across) * span.columns,
      top: area.top + Math.floor(at / across) * span.rows,
      columns: span.columns,
      rows: span.rows,
    },
  }));
}

export const tilesInView = (state: State, grid: Grid): TileOnScreen[] =>
  tilesInRows(state, grid, albumsLook.of(state).gridTop, grid.down);

export const insideFrame = ({ left, top, columns, rows }: Area): Area => ({
  left: left + 1,
  top: top + 1,
  columns: columns - 2,
  rows: rows - 2,
});

/** Scrolls the tree and the grid to their cursors. Other tiles start from the top. */
export function keepInView(state: State, before: State): State {
  const look = albumsLook.of(state);
  const { tree, row, rows } = albumTree.of(state);
  const { cursor, tiles, visit } = tileList.of(state);
  const { across, down } = layoutOf(state).grid;
  const treeTop = tree ? scrolled(look.treeTop, row, bodyArea(state).rows, rows.length) : look.treeTop;
  const top = visit === tileList.of(before).visit ? look.gridTop : 0;
  const gridTop =
    tiles.length > 0
      ? scrolled(top, Math.floor(cursor / across), down, Math.ceil(tiles.length / across))
      : top;
  return treeTop === look.treeTop && gridTop === look.gridTop
    ? state
    : albumsLook.set(state, { treeTop, gridTop });
}
