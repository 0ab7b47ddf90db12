// Once the cursor rests, previews are made for the first page of each album that a key or two would lead to.
import { uniqueBy } from '../../../system/collections.js';
import type { Browser } from '../../core/feature.js';
import { fitTo } from '../../core/pictures/framing.js';
import type { WantedPicture } from '../../core/pictures/wanted.js';
import { type State, isShowing } from '../../core/state.js';
import { type Loader, loaderOf } from '../../photos/loading/loader.js';
import { isReadable } from '../../photos/state/current.js';
import { albumTree, tileList } from '../../photos/state/slices.js';
import { receiveContents } from '../../photos/state/tiles.js';
import { goToRow, stepAlbum } from '../../photos/state/tree.js';
import { insideFrame, layoutOf, tilesInRows } from './layout.js';
import { albumsLook, albumsScreen } from './state.js';

const restMilliseconds = 300;

/** `there` is the state as it would be in that album. */
function firstPageOf(there: State, loader: Loader): WantedPicture[] {
  const { album } = albumTree.of(there);
  const contents = loader.indexedContentsOf(album);
  if (!contents) return [];
  const state = receiveContents(there, album, contents);
  const { grid } = layoutOf(state);
  return tilesInRows(state, grid, 0, grid.down).flatMap(({ tile, area }) =>
    tile.kind === 'photo' && isReadable(state, tile.photo)
      ? { photo: tile.photo, area, fit: fitTo(insideFrame(area), state.cell, albumsLook.of(state).fillTiles) }
      : [],
  );
}

function picturesNearby(state: State, loader: Loader): WantedPicture[] {
  const { row, album } = albumTree.of(state);
  const nearby = [
    ...[goToRow(state, row + 1), stepAlbum(state, 1), goToRow(state, row - 1), stepAlbum(state, -1)],
    goToRow(state, row + 2),
  ].filter((there) => albumTree.of(there).album !== album);
  return uniqueBy(nearby, (there) => albumTree.of(there).album).flatMap((there) =>
    firstPageOf(there, loader),
  );
}

/** All that decides which pictures those are, or nothing where none are wanted. */
function outlookOf(state: State, loader: Loader): string | undefined {
  const { album, tree } = albumTree.of(state);
  if (!tree || !state.dot || state.offline || tileList.of(state).results || !isShowing(state, albumsScreen))
    return undefined;
  return JSON.stringify([album, state.size, albumsLook.of(state).tileColumns, loader.generation]);
}

export function prepareAlbumsAhead(browser: Browser): void {
  const { store, pictures, activity } = browser;
  const loader = loaderOf(browser);
  let [outlook, resting] = [undefined as string | undefined, undefined as NodeJS.Timeout | undefined];
  activity.busyWhile(() => resting !== undefined);
  store.subscribe(() => {
    const now = outlookOf(store.state, loader);
    if (now === outlook) return;
    outlook = now;
    clearTimeout(resting);
    pictures.prepare([]);
    const prepare = (): void => {
      resting = undefined;
      if (!browser.ended) pictures.prepare(picturesNearby(store.state, loader));
    };
    resting = now === undefined ? undefined : setTimeout(prepare, restMilliseconds).unref();
  });
}
