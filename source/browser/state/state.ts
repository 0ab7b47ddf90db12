import type { Album } from '../../library/album.js';
import type { Broken, Contents, Photo } from '../../library/photo.js';
import type { Details } from '../../metadata/facts/facts.js';
import type { Problem } from '../../system/errors.js';
import type { Size } from '../../system/settings/values.js';
import type { Span } from '../../terminal/geometry.js';
import type { Dialog } from './dialog.js';
import type { Editor } from './editor.js';

export type View = 'tree' | 'grid' | 'viewer' | 'editor';

export type Tile =
  | { kind: 'album'; path: string; album: Album }
  | { kind: 'photo'; path: string; photo: Photo; note?: string; remark?: string }
  | { kind: 'broken'; path: string; problem: Broken };

/** A line of the album tree. */
export interface Row {
  album: Album;
  depth: number;
}

/** Photos from anywhere, shown in place of an album. */
export interface Results {
  kind: 'search' | 'duplicates' | 'import';
  title: string;
  /** What was searched for. */
  query?: string;
  tiles: Tile[];
  /** The paths of tiles that have since been deleted or moved, and that an undo would bring back. */
  gone?: ReadonlySet<string>;
  /** For an import: the person has finished choosing. */
  chosen?: boolean;
}

export interface Progress {
  stage: string;
  done: number;
  total?: number;
}

export interface Message {
  text: string;
  tone: 'plain' | 'good' | 'bad';
}

/** What the terminal offers. */
export interface Display {
  size: Span;
  cell: Size;
  /** The screen pixels that one pixel of a picture takes; undefined where no pictures are drawn. */
  dot: Size | undefined;
}

/** What is remembered of a library from one run to the next. */
export interface Place {
  view: View;
  album: string;
  /** The tile to put the cursor on, once the album's photos are known. */
  goal: string | undefined;
  unfolded: ReadonlySet<string>;
  /** The first row of the tree, and of the grid, that is on the screen. */
  treeTop: number;
  gridTop: number;
  /** The width of a tile, once a person has chosen one. */
  tileColumns: number | undefined;
  oldestAlbumsFirst: boolean;
  newestPhotosFirst: boolean;
  fillTiles: boolean;
  showDetails: boolean;
}

export interface State extends Place, Display {
  root: string;
  readOnly: boolean;
  /** The selection is printed at the end. */
  picking: boolean;

  tree: Album | undefined;
  rows: Row[];
  /** The row of `album`. */
  row: number;
  scan: Progress | undefined;
  /** Why the library can't be reached, while it is shown from the index. */
  offline: Problem | undefined;

  /** The photos of `album`, once known. */
  contents: Contents | undefined;
  results: Results | undefined;
  tiles: Tile[];
  /** Photos on their way to the trash. They leave the screen at once, so that the next key finds the next photo. */
  leaving: ReadonlySet<string>;
  cursor: number;
  /** By album; null for one without photos. */
  covers: ReadonlyMap<string, Photo | null>;
  /** Photos that are listed and yet can't be decoded, by `versionOf`. */
  unreadable: ReadonlyMap<string, Problem>;
  details: { version: string; exposure: Details | undefined; histogram: number[] } | undefined;

  selected: ReadonlyMap<string, Tile>;
  /** While a range is being selected: where it began, and what was selected before. */
  range: { anchor: number; before: ReadonlyMap<string, Tile> } | undefined;
  clipboard: { verb: 'copy' | 'move'; tiles: ReadonlyMap<string, Tile> } | undefined;

  /** The picture's pixels on the screen for each of the photo's own; undefined while it is fitted to the pane. */
  zoom: number | undefined;
  /** The point of the photo in the middle of the pane, from 0 to 1 each way. */
  centre: { x: number; y: number };
  fillViewer: boolean;
  slideshow: boolean;
  editor: Editor | undefined;

  dialog: Dialog | undefined;
  message: Message | undefined;
  job: Progress | undefined;
  /** The size of the library's trash, once it is large. */
  trashBytes: number | undefined;
  /** What has gone wrong in this run, newest first. */
  problems: Problem[];
}

export const middle = { x: 0.5, y: 0.5 };

export const firstPlace = (root: string): Place => ({
  view: 'tree',
  album: root,
  goal: undefined,
  unfolded: new Set(),
  treeTop: 0,
  gridTop: 0,
  tileColumns: undefined,
  oldestAlbumsFirst: false,
  newestPhotosFirst: false,
  fillTiles: false,
  showDetails: false,
});

export const initialState = (
  start: Place & Display & Pick<State, 'root' | 'readOnly' | 'picking'>,
): State => ({
  ...start,
  tree: undefined,
  rows: [],
  row: 0,
  scan: undefined,
  offline: undefined,
  contents: undefined,
  results: undefined,
  tiles: [],
  leaving: new Set(),
  cursor: 0,
  covers: new Map(),
  unreadable: new Map(),
  details: undefined,
  selected: new Map(),
  range: undefined,
  clipboard: undefined,
  zoom: undefined,
  centre: middle,
  fillViewer: false,
  slideshow: false,
  editor: undefined,
  dialog: undefined,
  message: undefined,
  job: undefined,
  trashBytes: undefined,
  problems: [],
});

export const saying = (state: State, text: string, tone: Message['tone'] = 'plain'): State => ({
  ...state,
  message: { text, tone },
});
