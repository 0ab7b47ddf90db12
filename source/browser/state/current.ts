// What the cursor is on.
import type { Album } from '../../library/album.js';
import type { Photo } from '../../library/photo.js';
import type { Problem } from '../../system/errors.js';
import type { State, Tile } from './state.js';

export const albumTile = (album: Album): Tile => ({ kind: 'album', path: album.path, album });
export const photoTile = (photo: Photo): Tile => ({ kind: 'photo', path: photo.path, photo });

/** Names one state of one photo. */
export const versionOf = (photo: Photo): string => `${photo.path}\0${photo.stamp}`;

export const currentAlbum = (state: State): Album | undefined => state.rows[state.row]?.album;

export function currentTile(state: State): Tile | undefined {
  const album = currentAlbum(state);
  return state.view === 'tree' ? album && albumTile(album) : state.tiles[state.cursor];
}

export function currentPhoto(state: State): Photo | undefined {
  const tile = currentTile(state);
  return tile?.kind === 'photo' ? tile.photo : undefined;
}

/** What an action works on: the selection, or else what is under the cursor. */
export function targetsOf(state: State): Tile[] {
  if (state.selected.size > 0) return [...state.selected.values()];
  const tile = currentTile(state);
  return tile ? [tile] : [];
}

export const hasAlbums = (tiles: readonly Tile[]): boolean => tiles.some(({ kind }) => kind === 'album');

export function problemOf(state: State, tile: Tile): Problem | undefined {
  if (tile.kind === 'broken') return tile.problem;
  return tile.kind === 'photo' ? state.unreadable.get(versionOf(tile.photo)) : undefined;
}

/** The photo that stands for a tile. */
export function pictureOf(state: State, tile: Tile | undefined): Photo | undefined {
  const photo = tile?.kind === 'photo' ? tile.photo : tile?.kind === 'album' && state.covers.get(tile.path);
  return photo && !state.unreadable.has(versionOf(photo)) ? photo : undefined;
}

export const isLoading = (state: State): boolean => !state.results && !state.contents;
