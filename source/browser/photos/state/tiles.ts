// Which tiles there are, and which has the cursor.
import type { Album } from '../../../library/album.js';
import { clamp } from '../../../terminal/geometry.js';
import { type State, type Update, backToFirstScreen, isModal } from '../../core/state.js';
import { albumTile, currentAlbum } from './current.js';
import { AllTiles, noTiles, withPhotosReversed, withoutPaths } from './lazy-tiles.js';
import { endRange, withRange } from './selection.js';
import { type AlbumContents, type Results, type Tile, albumTree, tileList } from './slices.js';

/** Albums without photos stay last either way. */
export function albumsInside(state: State, { albums }: Album): Album[] {
  if (!albumTree.of(state).oldestAlbumsFirst) return albums;
  const undated = albums.filter(({ date }) => date === null);
  return [...albums.filter(({ date }) => date !== null).reverse(), ...undated];
}

/** The goal that stands for an album's last tile, whatever it turns out to be. */
export const lastTile = '\0last';

function albumTiles(state: State): AllTiles {
  const { contents } = tileList.of(state);
  const album = currentAlbum(state);
  const onlyAlbums = album && (contents ? contents.photos.length : album.own) === 0;
  const albums = onlyAlbums ? albumsInside(state, album).map(albumTile) : [];
  const broken = contents?.broken.map((problem): Tile => ({ kind: 'broken', path: problem.path, problem }));
  return AllTiles.of(albums, contents?.photos, broken);
}

/** Lists the tiles afresh. The cursor goes to its goal, or stays on its tile, or else keeps its position. */
export function withTiles(state: State): State {
  const { goal, cursor, tiles: before, results, leaving, newestPhotosFirst } = tileList.of(state);
  const all = results?.tiles ?? albumTiles(state);
  const ordered = newestPhotosFirst ? withPhotosReversed(all) : all;
  const tiles = withoutPaths(ordered, [...leaving, ...(results?.gone ?? [])]);
  const placeOf = (path: string | undefined): number =>
    path === undefined ? -1 : tiles.placeOf(all.placeOf(path) >= 0 ? path : (all.ownerOf(path) ?? path));
  const atGoal = goal === lastTile ? tiles.length - 1 : placeOf(goal);
  const found = atGoal >= 0 ? atGoal : placeOf(before.at(cursor)?.path);
  return tileList.set(tiles.length === before.length ? state : endRange(state), {
    tiles,
    cursor: clamp(found >= 0 ? found : cursor, 0, tiles.length - 1),
    goal: atGoal >= 0 ? undefined : goal,
  });
}

/** Makes way for other tiles, which `withTiles` then lists. */
export const withoutTiles = (state: State, results?: Results, goal?: string): State =>
  tileList.set(endRange(state), {
    results,
    goal,
    tiles: noTiles,
    cursor: 0,
    visit: tileList.of(state).visit + 1,
  });

/** Gives the same state where the cursor can't move. */
export function goToTile(state: State, wanted: number, first = 0): State {
  const { cursor: before, tiles } = tileList.of(state);
  const cursor = clamp(wanted, first, tiles.length - 1);
  return cursor === before ? state : withRange(tileList.set(state, { cursor, goal: undefined }));
}

export const focusOnTiles: Update = (state) => tileList.set(state, { focus: 'tile' });
export const focusOnAlbum: Update = (state) => tileList.set(state, { focus: 'album' });

export function setLeaving(state: State, paths: readonly string[], isLeaving: boolean): State {
  const leaving = new Set(tileList.of(state).leaving);
  for (const path of paths) leaving[isLeaving ? 'add' : 'delete'](path);
  return withTiles(tileList.set(state, { leaving }));
}

export const receiveContents = (state: State, album: string, contents: AlbumContents): State =>
  album === albumTree.of(state).album ? withTiles(tileList.set(state, { contents })) : state;

export const showResults = (state: State, results: Results): State =>
  isModal(state) ? state : withTiles(withoutTiles(focusOnTiles(backToFirstScreen(state)), results));

/** Goes back to the album, with the cursor on the same photo if that is in it. */
export function closeResults(state: State): State {
  const { tiles, cursor, results } = tileList.of(state);
  return withTiles(
    withoutTiles(results?.outside ? backToFirstScreen(state) : state, undefined, tiles.at(cursor)?.path),
  );
}
