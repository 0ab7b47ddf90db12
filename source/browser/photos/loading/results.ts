import { dirname } from 'node:path';
import type { Contents, Photo } from '../../../library/photo.js';
import { isFolder } from '../../../system/files/files.js';
import type { Store } from '../../core/store.js';
import { type Tile, tileList } from '../state/slices.js';
import { withTiles } from '../state/tiles.js';

interface AlbumReader {
  albumOf: (photo: string) => string;
  contentsOf: (album: string, fresh: boolean) => Promise<Contents>;
}

/** Brings results up to date after a change to some paths. They are not sought again: what was found stays found. */
export async function refreshResults(
  store: Store,
  reader: AlbumReader,
  paths: readonly string[],
): Promise<void> {
  const { results } = tileList.of(store.state);
  if (!results || results.outside) return;
  const touched = new Set(paths.flatMap((path) => [path, dirname(path)]));
  const isTouched = ({ path }: Tile): boolean => touched.has(dirname(path)) || touched.has(path);
  const albums = new Set(
    results.tiles
      .filter((tile) => tile.kind === 'photo' && isTouched(tile))
      .map(({ path }) => reader.albumOf(path)),
  );
  const photos = new Map<string, Photo>();
  for (const album of albums) {
    // An album that is gone has no photos.
    const contents = await reader.contentsOf(album, true).catch(() => undefined);
    for (const photo of contents?.photos ?? []) photos.set(photo.path, photo);
  }
  if (tileList.of(store.state).results !== results) return;
  const gone = new Set(results.gone);
  const tiles = results.tiles.map((tile) => {
    if (!isTouched(tile)) return tile;
    const photo = photos.get(tile.path);
    if (photo ?? isFolder(tile.path)) gone.delete(tile.path);
    else gone.add(tile.path);
    return photo && tile.kind === 'photo' ? { ...tile, photo } : tile;
  });
  store.update((state) => withTiles(tileList.set(state, { results: { ...results, tiles, gone } })));
}
