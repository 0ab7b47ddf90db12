// Which pictures the state calls for: those on the screen, and those likely to be wanted next.
import type { Photo } from '../../library/photo.js';
import type { Area } from '../../terminal/geometry.js';
import { currentAlbum, currentPhoto, pictureOf, albumTile } from '../state/current.js';
import type { Editor } from '../state/editor.js';
import { type Lens, paneOf } from '../state/framing.js';
import { type Layout, insideFrame, layoutOf, tileArea } from '../state/layout.js';
import type { State, Tile } from '../state/state.js';
import { viewerLens } from '../state/zoom.js';

export interface Shot {
  photo: Photo;
  area: Area;
  lens: Lens;
  /** The edits to show on it. */
  editor?: Omit<Editor, 'photo' | 'control'>;
}

export interface Shots {
  /** The most wanted first. */
  now: Shot[];
  ahead: Shot[];
}

function inViewer(state: State, main: Area, index: number): Shot[] {
  const tile = state.tiles[index];
  const photo = tile?.kind === 'photo' ? pictureOf(state, tile) : undefined;
  return photo ? [{ photo, area: main, lens: viewerLens(state) }] : [];
}

function inFrame(state: State, tile: Tile | undefined, area: Area): Shot[] {
  const photo = pictureOf(state, tile);
  const fill = tile?.kind === 'album' || state.fillTiles;
  return photo ? [{ photo, area, lens: { pane: paneOf(area, state.cell), fill } }] : [];
}

function gridShots(state: State, { grid, cover, main }: Layout): Shots {
  const album = currentAlbum(state);
  const count = grid.across * grid.down;
  const first = state.gridTop * grid.across;
  const tilesFrom = (start: number, length: number): Shot[] =>
    Array.from({ length }, (_, place) =>
      inFrame(state, state.tiles[start + place], insideFrame(tileArea(grid, place))),
    ).flat();
  const tiles = tilesFrom(first, count);
  const underCursor = tiles.filter(({ photo }) => photo === currentPhoto(state));
  return {
    now: [
      ...underCursor,
      ...(cover && album ? inFrame(state, albumTile(album), cover) : []),
      ...tiles.filter((shot) => !underCursor.includes(shot)),
    ],
    ahead:
      state.view === 'grid'
        ? [
            ...inViewer(state, main, state.cursor),
            ...tilesFrom(first + count, count),
            ...tilesFrom(first - grid.across, grid.across),
          ]
        : [],
  };
}

/** `heading` is the way that the cursor last went. */
export function shotsOf(state: State, heading: number): Shots {
  const layout = layoutOf(state);
  const { main, grid, banner } = layout;
  if (!state.dot || state.size.rows < 4) return { now: [], ahead: [] };
  if (state.editor) {
    const { photo, values, crop, cropping, before } = state.editor;
    const lens = { pane: paneOf(main, state.cell), fill: false };
    return { now: [{ photo, area: main, lens, editor: { values, crop, cropping, before } }], ahead: [] };
  }
  if (state.view !== 'viewer')
    return grid.listed || !banner ? { now: [], ahead: [] } : gridShots(state, layout);
  // Close-ups need the whole photo in memory, which is too much to spend on a guess.
  const steps = state.zoom ? [] : [1, 2, -1, 3];
  return {
    now: inViewer(state, main, state.cursor),
    ahead: steps.flatMap((step) => inViewer(state, main, state.cursor + step * heading)),
  };
}
