import type { Photo } from '../../../library/photo.js';
import { type ScreenId, slice } from '../../core/state.js';

export const albumsScreen: ScreenId = { name: 'albums' };

interface AlbumsLook {
  /** The first row of the tree, and of the grid, that is on the screen. */
  treeTop: number;
  gridTop: number;
  /** The width of a tile, once a person has chosen one. */
  tileColumns: number | undefined;
  fillTiles: boolean;
  /** By album; null for one without photos. */
  covers: ReadonlyMap<string, Photo | null>;
}

export const albumsLook = slice<AlbumsLook>({
  treeTop: 0,
  gridTop: 0,
  tileColumns: undefined,
  fillTiles: false,
  covers: new Map(),
});
