// An album's cover is a random photo of it, drawn once in a run, when the album first comes into view.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Album } from '../../library/album.js';
import type { Photo } from '../../library/photo.js';
import { kindOf } from '../../metadata/formats.js';
import { isWithin } from '../../system/files/files.js';
import { currentAlbum, versionOf } from '../state/current.js';
import { layoutOf } from '../state/layout.js';
import type { State } from '../state/state.js';
import type { Store } from '../store.js';
import type { Feed } from './feed.js';

/** Anything narrower is an icon, and would be a blur. */
const narrowestCover = 240;

/** The album that holds the nth of all the photos in and below this one. */
function holderOf(album: Album, nth: number): Album {
  let rest = nth - album.own;
  for (const child of album.albums) {
    if (rest < 0) break;
    if (rest < child.photos) return holderOf(child, rest);
    rest -= child.photos;
  }
  return album;
}

/** Keeps the last cover while that photo is still there, and can be decoded. */
async function coverOf(
  album: Album,
  last: Photo | null | undefined,
  { state }: Store,
  feed: Feed,
): Promise<Photo | null> {
  const photosOf = async (path: string): Promise<Photo[]> =>
    // An album that can't be read has no cover to give.
    (
      (path === state.album ? state.contents : undefined) ??
      (await feed.contentsOf(path).catch(() => undefined))
    )?.photos.filter((photo) => !state.unreadable.has(versionOf(photo))) ?? [];
  const same =
    last &&
    isWithin(last.path, album.path) &&
    (await photosOf(feed.albumOf(last.path))).find(({ path }) => path === last.path);
  if (same) return same;
  const photos = await photosOf(holderOf(album, Math.floor(Math.random() * album.photos)).path);
  const fit = photos.filter(
    ({ format, width }) => kindOf(format) !== 'clip' && (width ?? 0) >= narrowestCover,
  );
  return fit[Math.floor(Math.random() * fit.length)] ?? photos[0] ?? null;
}

function albumsInView(state: State): Album[] {
  if (!state.dot || state.view === 'viewer' || state.view === 'editor') return [];
  const { grid, cover } = layoutOf(state);
  const first = state.gridTop * grid.across;
  const tiles = state.tiles.slice(first, first + grid.across * grid.down);
  const own = cover && state.contents && currentAlbum(state);
  return [...(own ? [own] : []), ...tiles.flatMap((tile) => (tile.kind === 'album' ? [tile.album] : []))];
}

export function followCovers(store: Store, feed: Feed): void {
  const checkedAt = new Map<string, string>();
  const now = (): string => `${feed.generation} ${store.state.unreadable.size}`;
  let working = false;
  const next = (): Album | undefined =>
    albumsInView(store.state).find(({ path }) => checkedAt.get(path) !== now());

  async function work(): Promise<void> {
    if (working) return;
    working = true;
    // Keys and frames go first.
    await nextTurn();
    for (let album; await nextTurn(), (album = next());) {
      checkedAt.set(album.path, now());
      const last = store.state.covers.get(album.path);
      const cover = album.photos > 0 ? await coverOf(album, last, store, feed) : null;
      if (cover?.stamp !== last?.stamp)
        store.set({ covers: new Map(store.state.covers).set(album.path, cover) });
    }
    working = false;
  }

  store.subscribe(() => void work());
}
