import { dirname } from 'node:path';
import { remembering } from '../../../system/collections.js';
import { ancestry } from '../../../system/files/files.js';
import type { Store } from '../../core/store.js';
import { ListedTile } from '../state/lazy-tiles.js';
import { type AlbumContents, type Tile, tileList } from '../state/slices.js';
import { withTiles } from '../state/tiles.js';

interface AlbumReader {
  albumOf: (photo: string) => string;
  contentsOf: (album: string, fresh: boolean) => Promise<AlbumContents>;
}

/** Brings results up to date after a change to some paths. They are not sought again: what was found stays found. */
export async function refreshResults(
  store: Store,
  reader: AlbumReader,
  paths: readonly string[],
): Promise<void> {
  const { results } = tileList.of(store.state);
  if (!results || results.outside) return;
  const [named, folders] = [new Set(paths), new Set(paths.map((path) => dirname(path)))];
  const isTouched = remembering(
    (folder: string) => folders.has(folder) || ancestry(folder).some((path) => named.has(path)),
  );
  // An album that is gone has no contents.
  const contentsOf = remembering((album: string) => reader.contentsOf(album, true).catch(() => undefined));
  const changed = new Map<number, Tile>();
  const gone = new Set(results.gone);
  for (const [place, tile] of results.tiles.inFolders(isTouched)) {
    if (tile.kind === 'album' && !ancestry(tile.path).some((path) => named.has(path))) continue;
    const { photos } =
      (await contentsOf(tile.kind === 'album' ? tile.path : reader.albumOf(tile.path))) ?? {};
    const at = tile.kind === 'photo' ? photos?.placeOf(tile.path) : 0;
    if (!photos || at === undefined || at < 0) {
      gone.add(tile.path);
      continue;
    }
    gone.delete(tile.path);
    if (tile.kind !== 'photo') continue;
    const fresh = new ListedTile(photos, at);
    changed.set(place, tile instanceof ListedTile ? fresh : { ...tile, photo: fresh.photo });
  }
  if (tileList.of(store.state).results !== results) return;
  const tiles = results.tiles.changing(changed);
  store.update((state) => withTiles(tileList.set(state, { results: { ...results, tiles, gone } })));
}
