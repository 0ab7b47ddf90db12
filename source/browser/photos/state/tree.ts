// The album tree, and which album is shown.
import { basename, dirname } from 'node:path';
import { type Album, flatten } from '../../../library/album.js';
import { ancestry, isWithin } from '../../../system/files/files.js';
import { clamp } from '../../../terminal/geometry.js';
import { bodyArea } from '../../core/painting/layout.js';
import { type State, backToFirstScreen, isModal, saying } from '../../core/state.js';
import { currentAlbum, isLoading, isOnAlbum, showsAlbum } from './current.js';
import { ListedTile, albumsAmong } from './lazy-tiles.js';
import { endRange } from './selection.js';
import { type Tile, type TreeRow, albumTree, tileList } from './slices.js';
import { albumsInside, lastTile, withTiles, withoutTiles } from './tiles.js';

/** Lists the rows afresh. The cursor stays on its album or, if that is gone, on the nearest above it. */
function withRows(state: State): State {
  const { tree, album: shown, unfolded: before } = albumTree.of(state);
  if (!tree) return state;
  const above = ancestry(shown);
  const unfolded = new Set([
    ...before,
    state.root,
    ...above.slice(1).filter((path) => isWithin(path, state.root)),
  ]);
  const rows: TreeRow[] = [];
  const add = (album: Album, depth: number): void => {
    rows.push({ album, depth });
    if (unfolded.has(album.path)) for (const child of albumsInside(state, album)) add(child, depth + 1);
  };
  add(tree, 0);
  const row = Math.max(
    0,
    rows.findLastIndex(({ album }) => above.includes(album.path)),
  );
  return albumTree.set(state, { unfolded, rows, row });
}

const enter = (state: State, album: string): State =>
  tileList.set(withoutTiles(albumTree.set(state, { album })), { contents: undefined });

export function goToRow(state: State, wanted: number): State {
  const { rows } = albumTree.of(state);
  const row = clamp(wanted, 0, rows.length - 1);
  const path = rows[row]?.album.path;
  if (path === undefined || showsAlbum(state, path)) return state;
  return withTiles(albumTree.set(enter(state, path), { row }));
}

/** Shows an album, wherever it is folded away. `goal` is the photo to put the cursor on. */
export function goToAlbum(state: State, album: string, goal?: string): State {
  const there = showsAlbum(state, album) ? state : enter(state, album);
  return withTiles(tileList.set(withRows(there), { goal }));
}

export function receiveTree(state: State, tree: Album): State {
  const { unfolded: before, album: shown } = albumTree.of(state);
  // On a first visit, a library that fits on the screen is shown whole.
  const all = before.size === 0 ? flatten(tree).map(({ path }) => path) : [];
  const unfolded = all.length > 0 && all.length <= bodyArea(state).rows ? new Set(all) : before;
  const next = withRows(albumTree.set(state, { tree, unfolded }));
  const album = currentAlbum(next)?.path ?? state.root;
  if (album === shown || tileList.of(state).results || isModal(state)) return withTiles(next);
  return withTiles(enter(backToFirstScreen(next), album));
}

/** Gives everything that refers to an album or photo its new path, so that the cursor follows before any scan. */
export function followRename(state: State, from: string, to: string): State {
  const { tree, album: shown, unfolded } = albumTree.of(state);
  const { results, tiles, cursor, goal } = tileList.of(state);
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
  const inTree = albumTree.set(state, {
    tree: tree && rename(tree),
    album: moved(shown),
    unfolded: new Set([...unfolded].map(moved)),
  });
  const movedTile = (tile: Tile): Tile =>
    tile instanceof ListedTile
      ? { kind: 'photo', path: moved(tile.path), photo: tile.photo }
      : { ...tile, path: moved(tile.path) };
  const near = results?.tiles.inFolders((folder) => folder === dirname(from) || isWithin(folder, from)) ?? [];
  const changed = [...near].filter(([, { path }]) => isWithin(path, from));
  const inTiles = tileList.set(inTree, {
    results: results && {
      ...results,
      tiles: results.tiles.changing(changed.map(([place, tile]) => [place, movedTile(tile)])),
      gone: results.gone && new Set([...results.gone].map(moved)),
    },
    goal: tiles.at(cursor)?.path === from ? to : goal,
  });
  return withTiles(withRows(inTiles));
}

export function isUnfolded(state: State): boolean {
  const { album, unfolded } = albumTree.of(state);
  return unfolded.has(album);
}

export function toggleFolded(state: State): State {
  const { album, unfolded: before } = albumTree.of(state);
  const unfolded = new Set(before);
  if (!unfolded.delete(album)) unfolded.add(album);
  return withRows(albumTree.set(state, { unfolded }));
}

/** The albums after the one shown, as the whole tree lists them, or those before it, nearest first. */
function* albumsBeyond(state: State, album: Album, by: 1 | -1): Generator<Album> {
  const { album: shown } = albumTree.of(state);
  const children = albumsInside(state, album);
  const ordered = by > 0 ? children : children.toReversed();
  if (by > 0 && !isWithin(shown, album.path)) yield album;
  if (by > 0 || album.path !== shown) {
    const start = Math.max(
      0,
      ordered.findIndex(({ path }) => isWithin(shown, path)),
    );
    for (const child of ordered.slice(start)) yield* albumsBeyond(state, child, by);
  }
  if (by < 0 && album.path !== shown) yield album;
}

/** Goes to the next or previous album that has photos of its own. */
export function stepAlbum(state: State, by: 1 | -1, goal?: string): State {
  const { tree } = albumTree.of(state);
  for (const album of tree ? albumsBeyond(state, tree, by) : []) {
    if (album.own > 0) return goToAlbum(state, album.path, goal);
  }
  return saying(state, `This is the ${by > 0 ? 'last' : 'first'} album with photos`);
}

/** `pages` is a half or a whole, either way. Only a whole page goes on past the end of an album. */
export function pagePastEnd(state: State, pages: number): State {
  if (Math.abs(pages) < 1 || tileList.of(state).results || isLoading(state)) return state;
  return pages > 0 ? stepAlbum(state, 1) : stepAlbum(state, -1, lastTile);
}

export function flipOrder(state: State): State {
  const { tiles, newestPhotosFirst } = tileList.of(state);
  if (isOnAlbum(state) || albumsAmong(tiles) === tiles.length) {
    const oldestAlbumsFirst = !albumTree.of(state).oldestAlbumsFirst;
    const next = withTiles(withRows(albumTree.set(state, { oldestAlbumsFirst })));
    return saying(next, `${oldestAlbumsFirst ? 'Oldest' : 'Newest'} albums first`);
  }
  const next = withTiles(tileList.set(endRange(state), { newestPhotosFirst: !newestPhotosFirst }));
  return saying(next, `${newestPhotosFirst ? 'Oldest' : 'Newest'} photos first`);
}
