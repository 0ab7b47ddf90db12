// An album's cover is a random photo of it, drawn once in a run, when the album first comes into view.
import type { Album } from '../../../library/album.js';
import type { PhotoList } from '../../../library/index/photo-list.js';
import type { Photo } from '../../../library/photo.js';
import { kindOf } from '../../../metadata/formats.js';
import { isWithin } from '../../../system/files/files.js';
import { keepUp } from '../../core/background.js';
import type { Browser } from '../../core/feature.js';
import { type State, isShowing } from '../../core/state.js';
import type { Store } from '../../core/store.js';
import { type Loader, loaderOf } from '../../photos/loading/loader.js';
import { currentAlbum, isReadable } from '../../photos/state/current.js';
import { albumTree, tileList } from '../../photos/state/slices.js';
import { layoutOf, tilesInView } from './layout.js';
import { albumsLook, albumsScreen } from './state.js';

/** Anything narrower is an icon, and would be a blur. */
const narrowestCover = 240;
/** A cover is drawn from a stretch of so many photos, so that a large album need not be unpacked. */
const candidates = 200;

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
  loader: Loader,
): Promise<Photo | null> {
  const photosOf = async (path: string): Promise<PhotoList | undefined> =>
    // An album that can't be read has no cover to give.
    (
      (path === albumTree.of(state).album ? tileList.of(state).contents : undefined) ??
      (await loader.contentsOf(path).catch(() => undefined))
    )?.photos;
  const around = last && isWithin(last.path, album.path) && (await photosOf(loader.albumOf(last.path)));
  const same = around && around.at(around.placeOf(last.path));
  if (same && isReadable(state, same)) return same;
  const all = await photosOf(holderOf(album, Math.floor(Math.random() * album.photos)).path);
  const from = Math.floor(Math.random() * Math.max(0, (all?.length ?? 0) - candidates + 1));
  const photos = all?.slice(from, from + candidates).filter((photo) => isReadable(state, photo)) ?? [];
  const fit = photos.filter(
    ({ format, width }) => kindOf(format) !== 'clip' && (width ?? 0) >= narrowestCover,
  );
  return fit[Math.floor(Math.random() * fit.length)] ?? photos[0] ?? null;
}

function albumsInView(state: State): Album[] {
  if (!state.dot || !isShowing(state, albumsScreen)) return [];
  const { grid, cover } = layoutOf(state);
  const own = cover && tileList.of(state).contents && currentAlbum(state);
  const inside = tilesInView(state, grid).flatMap(({ tile }) => (tile.kind === 'album' ? [tile.album] : []));
  return own ? [own, ...inside] : inside;
}

export function followCovers(browser: Browser): void {
  const { store } = browser;
  const loader = loaderOf(browser);
  const checkedAt = new Map<string, string>();
  const now = (): string => `${loader.generation} ${store.state.unreadable.size}`;
  const covers = () => albumsLook.of(store.state).covers;
  keepUp(
    browser,
    (state) => albumsInView(state).find(({ path }) => checkedAt.get(path) !== now()),
    async (album) => {
      checkedAt.set(album.path, now());
      const last = covers().get(album.path);
      const cover = album.photos > 0 ? await coverOf(album, last, store, loader) : null;
      if (cover?.stamp !== last?.stamp)
        store.setSlice(albumsLook, { covers: new Map(covers()).set(album.path, cover) });
    },
  );
}
