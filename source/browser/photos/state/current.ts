// What the cursor is on.
import type { Album } from '../../../library/album.js';
import type { Photo } from '../../../library/photo.js';
import type { Problem } from '../../../system/errors.js';
import { versionOf } from '../../core/pictures/wanted.js';
import type { State } from '../../core/state.js';
import { type Tile, albumTree, selection, tileList } from './slices.js';

export const albumTile = (album: Album): Tile => ({ kind: 'album', path: album.path, album });

export function currentAlbum(state: State): Album | undefined {
  const { rows, row } = albumTree.of(state);
  return rows[row]?.album;
}

export const isOnAlbum = (state: State): boolean => tileList.of(state).focus === 'album';

export function currentTile(state: State): Tile | undefined {
  const { tiles, cursor } = tileList.of(state);
  const album = currentAlbum(state);
  return isOnAlbum(state) ? album && albumTile(album) : tiles.at(cursor);
}

export function currentPhoto(state: State): Photo | undefined {
  const tile = currentTile(state);
  return tile?.kind === 'photo' ? tile.photo : undefined;
}

/** What an action works on: the selection, or else what is under the cursor. */
export function targetsOf(state: State): Tile[] {
  const { selected } = selection.of(state);
  if (selected.size > 0) return [...selected.values()];
  const tile = currentTile(state);
  return tile ? [tile] : [];
}

export const hasAlbums = (tiles: readonly Tile[]): boolean => tiles.some(({ kind }) => kind === 'album');

export const photosIn = (tiles: readonly Tile[]): number =>
  tiles.reduce((sum, tile) => sum + (tile.kind === 'album' ? tile.album.photos : 1), 0);

export const isReadable = (state: State, photo: Photo): boolean => !state.unreadable.has(versionOf(photo));

export function problemOf(state: State, tile: Tile): Problem | undefined {
  if (tile.kind === 'broken') return tile.problem;
  return tile.kind === 'photo' ? state.unreadable.get(versionOf(tile.photo)) : undefined;
}

export function isLoading(state: State): boolean {
  const { results, contents } = tileList.of(state);
  return !results && !contents;
}

/** Whether the tiles are this album's, and not results. */
export const showsAlbum = (state: State, album: string): boolean =>
  albumTree.of(state).album === album && !tileList.of(state).results;
