// What the grid holds.
import type { Album } from '../../library/album.js';
import type { Contents } from '../../library/photo.js';
import { clamp } from '../../terminal/geometry.js';
import { albumTile, currentAlbum, isLoading, photoTile } from './current.js';
import type { Results, State, Tile } from './state.js';

/** Albums without photos stay last either way. */
export function childrenOf(album: Album, oldestFirst: boolean): Album[] {
  if (!oldestFirst) return album.albums;
  const undated = album.albums.filter(({ date }) => date === null);
  return [...album.albums.filter(({ date }) => date !== null).reverse(), ...undated];
}

/** The goal that stands for an album's last tile, whatever it turns out to be. */
export const lastTile = '\0last';

function albumTiles(state: State): Tile[] {
  const { contents } = state;
  const album = currentAlbum(state);
  const onlyAlbums = album && (contents ? contents.photos.length : album.own) === 0;
  const albums = onlyAlbums ? childrenOf(album, state.oldestAlbumsFirst).map(albumTile) : [];
  const photos = contents?.photos.map(photoTile) ?? [];
  const broken =
    contents?.broken.map((problem): Tile => ({ kind: 'broken', path: problem.path, problem })) ?? [];
  return albums.concat(state.newestPhotosFirst ? photos.reverse() : photos, broken);
}

function resultTiles({ tiles }: Results, newestFirst: boolean): Tile[] {
  const only = (wanted: Tile['kind']): Tile[] => tiles.filter(({ kind }) => kind === wanted);
  return newestFirst ? only('album').concat(only('photo').reverse()) : tiles;
}

/** A search can find a whole library at each letter, so the usual case makes no pass over its tiles. */
function tilesOf(state: State): Tile[] {
  const { results, leaving } = state;
  const tiles = results ? resultTiles(results, state.newestPhotosFirst) : albumTiles(state);
  if (leaving.size === 0 && !results?.gone) return tiles;
  return tiles.filter(({ path }) => !leaving.has(path) && !results?.gone?.has(path));
}

/** Lists the tiles afresh. The cursor goes to its goal, or stays on its tile, or else keeps its place. */
export function withTiles(state: State): State {
  const tiles = tilesOf(state);
  const indexOf = (path: string | undefined): number =>
    path === undefined
      ? -1
      : tiles.findIndex(
          (tile) => tile.path === path || (tile.kind === 'photo' && tile.photo.companions.includes(path)),
        );
  const atGoal = state.goal === lastTile ? tiles.length - 1 : indexOf(state.goal);
  const found = atGoal >= 0 ? atGoal : indexOf(state.tiles[state.cursor]?.path);
  const cursor = clamp(found >= 0 ? found : state.cursor, 0, tiles.length - 1);
  const nothingToView =
    state.view === 'viewer' && !isLoading(state) && (tiles[cursor]?.kind ?? 'album') === 'album';
  return {
    ...state,
    tiles,
    cursor,
    goal: atGoal >= 0 ? undefined : state.goal,
    range: tiles.length === state.tiles.length ? state.range : undefined,
    ...(nothingToView && { view: 'grid', slideshow: false }),
  };
}

export function setLeaving(state: State, { paths, leaving }: { paths: string[]; leaving: boolean }): State {
  const all = new Set(state.leaving);
  for (const path of paths) all[leaving ? 'add' : 'delete'](path);
  return withTiles({ ...state, leaving: all });
}

export const receiveContents = (
  state: State,
  { album, contents }: { album: string; contents: Contents },
): State => (album === state.album ? withTiles({ ...state, contents }) : state);

/** Shows results, or with none goes back to the album. `inPlace` keeps the cursor, for results brought up to date. */
export function receiveResults(
  state: State,
  { results, inPlace }: { results?: Results; inPlace?: boolean },
): State {
  if (inPlace) return withTiles({ ...state, results });
  const goal = results ? undefined : state.tiles[state.cursor]?.path;
  const view = results || state.results?.kind === 'import' ? 'grid' : state.view;
  return withTiles({ ...state, results, view, goal, tiles: [], cursor: 0, gridTop: 0, range: undefined });
}
