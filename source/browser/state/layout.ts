// Where everything goes. Drawing, paging and the mouse all read it from here.
import { type Area, type Span, clamp } from '../../terminal/geometry.js';
import { currentAlbum } from './current.js';
import type { State } from './state.js';

export interface Grid {
  area: Area;
  across: number;
  down: number;
  tile: Span;
  /** Without pictures, each tile is a line of text. */
  listed: boolean;
}

export interface Layout {
  header: Area;
  status: Area;
  footer: Area;
  /** Between the header and the status line. */
  body: Area;
  /** The body, less the side panel: all that the viewer has. */
  main: Area;
  /** The details, or the editor's controls. */
  panel: Area | undefined;
  tree: Area | undefined;
  banner: Area | undefined;
  cover: Area | undefined;
  grid: Grid;
}

const panelColumns = 32;
/** Below this width, only the pane in use is shown. */
const twoPanesFrom = 64;
const smallestTile = 12;

/** How many columns give a picture of so many rows the usual shape of a photo. */
const columnsPerRow = ({ cell }: State): number => (1.5 * cell.height) / cell.width;

export const mostAcross = (columns: number): number => Math.max(1, Math.floor(columns / smallestTile));

function gridWith(across: number, area: Area, state: State): Grid {
  const columns = Math.floor(area.columns / across);
  const ideal = Math.max(2, Math.round((columns - 2) / columnsPerRow(state))) + 2;
  const down = Math.max(1, Math.floor(area.rows / ideal + 0.25));
  // Tiles are squeezed to fit one more row in, but not for a row that would be empty.
  const filled = clamp(Math.ceil(state.tiles.length / across), 1, down);
  const tile = { columns, rows: Math.min(ideal, Math.floor(area.rows / filled)) };
  return { area, across, down: Math.min(down, Math.floor(area.rows / tile.rows)), tile, listed: false };
}

function gridIn(area: Area, state: State): Grid {
  if (!state.dot || area.rows < 4 || area.columns < smallestTile) {
    return { area, across: 1, down: Math.max(1, area.rows), tile: { ...area, rows: 1 }, listed: true };
  }
  const acrossFor = (tileColumns: number): number =>
    clamp(Math.round(area.columns / tileColumns), 1, mostAcross(area.columns));
  if (state.tileColumns) return gridWith(acrossFor(state.tileColumns), area, state);
  // Blocks need more room than real pixels before a picture can be told from its neighbour.
  const usual = acrossFor(clamp(state.size.columns / 6.5, state.dot.width > 1 ? 21 : 16, 34));
  // A small album has larger tiles, so long as they are all in view.
  for (let across = Math.ceil(usual * 0.6); across < usual; across++) {
    const grid = gridWith(across, area, state);
    if (grid.across * grid.down >= state.tiles.length) return grid;
  }
  return gridWith(usual, area, state);
}

export function layoutOf(state: State): Layout {
  const { columns, rows } = state.size;
  const line = (top: number): Area => ({ left: 0, top, columns, rows: 1 });
  const body = { ...line(1), rows: Math.max(1, rows - 3) };
  const wantsPanel = state.view === 'editor' || (state.showDetails && state.view !== 'tree');
  const side = wantsPanel ? Math.min(panelColumns, Math.floor(columns / 2)) : 0;
  const main = { ...body, columns: columns - side };

  const both = main.columns >= twoPanesFrom;
  const alone = state.view === 'tree' ? main.columns : 0;
  const treeColumns = both ? clamp(Math.round(main.columns * 0.27), 34, 48) : alone;
  const right = {
    ...main,
    left: treeColumns + Number(both),
    columns: main.columns - treeColumns - Number(both),
  };
  const isEmpty = currentAlbum(state)?.photos === 0;
  const hasCover = state.dot && !state.results && !isEmpty && body.rows >= 18 && right.columns >= 40;
  const bannerRows = hasCover ? clamp(Math.floor(body.rows / 6), 4, 8) : Number(body.rows > 2);
  const coverColumns = Math.min(Math.round(bannerRows * columnsPerRow(state)), Math.floor(right.columns / 2));
  const cover = hasCover
    ? { ...right, left: right.left + 1, columns: coverColumns, rows: bannerRows }
    : undefined;
  const taken = cover ? cover.columns + 2 : 0;

  return {
    header: line(0),
    status: line(rows - 2),
    footer: line(rows - 1),
    body,
    main,
    panel: side > 0 ? { ...body, left: main.columns, columns: side } : undefined,
    tree: treeColumns > 0 ? { ...main, columns: treeColumns } : undefined,
    banner:
      right.columns > 0
        ? { ...right, left: right.left + taken, columns: right.columns - taken, rows: bannerRows }
        : undefined,
    cover,
    grid: gridIn({ ...right, top: right.top + bannerRows, rows: right.rows - bannerRows }, state),
  };
}

/** The place of the nth tile on the screen. */
export const tileArea = ({ area, across, tile }: Grid, place: number): Area => ({
  left: area.left + (place % across) * tile.columns,
  top: area.top + Math.floor(place / across) * tile.rows,
  columns: tile.columns,
  rows: tile.rows,
});

export const insideFrame = ({ left, top, columns, rows }: Area): Area => ({
  left: left + 1,
  top: top + 1,
  columns: columns - 2,
  rows: rows - 2,
});

/** The first row to show, so that the cursor's is among them and the view moves as little as it can. */
export const scrolled = (top: number, cursor: number, shown: number, count: number): number =>
  clamp(clamp(top, cursor - shown + 1, cursor), 0, Math.max(0, count - shown));

export function keepInView(state: State): State {
  const { body, grid } = layoutOf(state);
  const treeTop = state.tree
    ? scrolled(state.treeTop, state.row, body.rows, state.rows.length)
    : state.treeTop;
  const [row, count] = [Math.floor(state.cursor / grid.across), Math.ceil(state.tiles.length / grid.across)];
  const gridTop = count > 0 ? scrolled(state.gridTop, row, grid.down, count) : state.gridTop;
  return treeTop === state.treeTop && gridTop === state.gridTop ? state : { ...state, treeTop, gridTop };
}
