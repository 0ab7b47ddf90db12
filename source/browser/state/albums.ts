// The album tree, and which album is shown.
import { basename } from 'node:path';
import { type Album, flatten } from '../../library/album.js';
import { ancestry, isWithin } from '../../system/files/files.js';
import { clamp } from '../../terminal/geometry.js';
import { currentAlbum } from './current.js';
import { layoutOf } from './layout.js';
import { type Row, type State, middle, saying } from './state.js';
import { childrenOf, lastTile, withTiles } from './tiles.js';

/** Lists the rows afresh. The cursor stays on its album or, if that is gone, on the nearest above it. */
function withRows(state: State): State {
  if (!state.tree) return state;
  const above = ancestry(state.album);
  const unfolded = new Set([
    ...state.unfolded,
    state.root,
    ...above.slice(1).filter((path) => isWithin(path, state.root)),
  ]);
  const rows: Row[] = [];
  const add = (album: Album, depth: number): void => {
    rows.push({ album, depth });
    if (!unfolded.has(album.path)) return;
    for (const child of childrenOf(album, state.oldestAlbumsFirst)) add(child, depth + 1);
  };
  add(state.tree, 0);
  const row = Math.max(
    0,
    rows.findLastIndex(({ album }) => above.includes(album.path)),
  );
  return { ...state, unfolded, rows, row };
}

const arrive = (state: State, album: string): State => ({
  ...state,
  album,
  contents: undefined,
  results: undefined,
  range: undefined,
  goal: undefined,
  tiles: [],
  cursor: 0,
  gridTop: 0,
  zoom: undefined,
  centre: middle,
});

export function goToRow(state: State, wanted: number): State {
  const row = clamp(wanted, 0, state.rows.length - 1);
  const path = state.rows[row]?.album.path;
  if (path === undefined || (path === state.album && !state.results)) return state;
  return withTiles({ ...arrive(state, path), row });
}

/** Shows an album, wherever it is folded away. */
export function goToAlbum(state: State, { album, goal }: { album: string; goal?: string }): State {
  const there = album === state.album && !state.results ? state : arrive(state, album);
  return withTiles({ ...withRows(there), goal });
}

export function receiveTree(state: State, { tree }: { tree: Album }): State {
  // On a first visit, a library that fits on the screen is shown whole.
  const all = state.unfolded.size === 0 ? flatten(tree).map(({ path }) => path) : [];
  const unfolded = all.length > 0 && all.length <= layoutOf(state).body.rows ? new Set(all) : state.unfolded;
  const next = withRows({ ...state, tree, unfolded });
  const album = currentAlbum(next)?.path ?? state.root;
  if (album === state.album || state.results || state.editor) return withTiles(next);
  return withTiles({ ...arrive(next, album), view: state.view === 'viewer' ? 'grid' : state.view });
}

/** Gives everything that refers to an album or photo its new path, so that the cursor follows before any scan. */
export function renamed(state: State, { from, to }: { from: string; to: string }): State {
  const moved = (path: string): string => (isWithin(path, from) ? to + path.slice(from.length) : path);
  const rename = (album: Album): Album =>
    isWithin(album.path, from) || isWithin(from, album.path)
      ? {
          ...album,
          path: moved(album.path),
          name: album.path === from ? basename(to) : album.name,
          albums: album.albums.map(rename),
        }
      : album;
  const tiles = state.results?.tiles.map((tile) => ({ ...tile, path: moved(tile.path) }));
  return withTiles(
    withRows({
      ...state,
      tree: state.tree && rename(state.tree),
      album: moved(state.album),
      unfolded: new Set([...state.unfolded].map(moved)),
      results: state.results && tiles && { ...state.results, tiles },
      goal: state.tiles[state.cursor]?.path === from ? to : state.goal,
    }),
  );
}

export function setFolded(state: State, folded: boolean): State {
  const unfolded = new Set(state.unfolded);
  if (folded) unfolded.delete(state.album);
  else unfolded.add(state.album);
  return withRows({ ...state, unfolded });
}

/** Folds the album, or else goes to the one above. */
export function foldOrRise(state: State): State {
  const { album, depth } = state.rows[state.row] ?? {};
  if (!album || !depth) return state;
  if (album.albums.length > 0 && state.unfolded.has(album.path)) return setFolded(state, true);
  return goToRow(
    state,
    state.rows.findLastIndex((row, index) => index < state.row && row.depth < depth),
  );
}

export function unfoldOrEnter(state: State): State {
  const canUnfold = Boolean(currentAlbum(state)?.albums.length) && !state.unfolded.has(state.album);
  return canUnfold ? setFolded(state, false) : { ...state, view: 'grid' };
}

/** The albums after this one as the whole tree lists them, or those before it, nearest first. */
function* albumsBeyond(state: State, album: Album, by: 1 | -1): Generator<Album> {
  const children = childrenOf(album, state.oldestAlbumsFirst);
  const ordered = by > 0 ? children : children.toReversed();
  const holdsCursor = isWithin(state.album, album.path);
  const isCursor = album.path === state.album;
  if (by > 0 && !holdsCursor) yield album;
  if (by > 0 || !isCursor) {
    const start = Math.max(
      0,
      ordered.findIndex(({ path }) => isWithin(state.album, path)),
    );
    for (const child of ordered.slice(start)) yield* albumsBeyond(state, child, by);
  }
  if (by < 0 && !isCursor) yield album;
}

/** Goes to the next or previous album that has photos of its own. */
export function stepAlbum(state: State, { by, toEnd }: { by: 1 | -1; toEnd?: boolean }): State {
  for (const album of state.tree ? albumsBeyond(state, state.tree, by) : []) {
    if (album.own > 0) return goToAlbum(state, { album: album.path, goal: toEnd ? lastTile : undefined });
  }
  return saying(state, `This is the ${by > 0 ? 'last' : 'first'} album with photos`);
}

export function flipOrder(state: State): State {
  if (state.view === 'tree' || state.tiles.every(({ kind }) => kind === 'album')) {
    const oldestAlbumsFirst = !state.oldestAlbumsFirst;
    const next = withTiles(withRows({ ...state, oldestAlbumsFirst }));
    return saying(next, `${oldestAlbumsFirst ? 'Oldest' : 'Newest'} albums first`);
  }
  const newestPhotosFirst = !state.newestPhotosFirst;
  const next = withTiles({ ...state, newestPhotosFirst, range: undefined });
  return saying(next, `${newestPhotosFirst ? 'Newest' : 'Oldest'} photos first`);
}
