// What the screens that show photos share: the albums, the tiles of one of them, a cursor and a selection.
import type { Album } from '../../../library/album.js';
import type { PhotoList } from '../../../library/index/photo-list.js';
import type { Broken } from '../../../library/photo.js';
import { type Progress, slice } from '../../core/state.js';
import { type AllTiles, type Tile, type Tiles, noTiles } from './lazy-tiles.js';

export type { Tile };

/** What lies in an album itself, not below it. */
export interface AlbumContents {
  photos: PhotoList;
  broken: Broken[];
}

export interface TreeRow {
  album: Album;
  depth: number;
}

interface AlbumTree {
  tree: Album | undefined;
  scan: Progress | undefined;
  /** The path of the album that is shown. */
  album: string;
  unfolded: ReadonlySet<string>;
  oldestAlbumsFirst: boolean;
  rows: TreeRow[];
  /** The row of `album`. */
  row: number;
}

export const albumTree = slice<AlbumTree>({
  tree: undefined,
  scan: undefined,
  album: '',
  unfolded: new Set(),
  oldestAlbumsFirst: false,
  rows: [],
  row: 0,
});

/** Photos from anywhere, shown in place of an album. A feature may keep more in its own. */
export interface Results {
  /** The feature that they are from. */
  kind: string;
  /** Of those tiles that are still there. */
  title: (shown: Tiles) => string;
  tiles: AllTiles;
  /** Finds them afresh, in the library as it now is. */
  seekAgain?: () => Promise<void>;
  /** What to say where there are no tiles. */
  whenEmpty?: string;
  /** The paths of tiles that have since been deleted or moved, and that an undo would bring back. */
  gone?: ReadonlySet<string>;
  /** They are not in the library, so the tree has nothing to do with them. */
  outside?: true;
}

interface TileList {
  /** The photos of the album, once known. */
  contents: AlbumContents | undefined;
  results: Results | undefined;
  newestPhotosFirst: boolean;
  /** Photos on their way to the trash. They leave the screen at once, so that the next key finds the next photo. */
  leaving: ReadonlySet<string>;
  tiles: Tiles;
  /** Goes up whenever another album, or other results, take the place of these. */
  visit: number;

  /** Whether actions are meant for the album as a whole, or for the tile under the cursor. */
  focus: 'album' | 'tile';
  cursor: number;
  /** The way that the cursor last went. */
  heading: number;
  /** The tile to put the cursor on, once the album's photos are known. */
  goal: string | undefined;
}

export const tileList = slice<TileList>({
  contents: undefined,
  results: undefined,
  newestPhotosFirst: false,
  leaving: new Set(),
  tiles: noTiles,
  visit: 0,
  focus: 'album',
  cursor: 0,
  heading: 1,
  goal: undefined,
});

interface Selected {
  selected: ReadonlyMap<string, Tile>;
  /** While a range is being selected: where it began, and what was selected before. */
  range: { anchor: number; before: ReadonlyMap<string, Tile> } | undefined;
  clipboard: { verb: 'copy' | 'move'; tiles: ReadonlyMap<string, Tile> } | undefined;
}

export const selection = slice<Selected>({ selected: new Map(), range: undefined, clipboard: undefined });
