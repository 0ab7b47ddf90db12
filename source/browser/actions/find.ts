import { relative } from 'node:path';
import { type Album, flatten } from '../../library/album.js';
import type { Searcher } from '../../library/query/search.js';
import { explain, reasonOf } from '../../system/errors.js';
import { counted, grouped } from '../../system/text/text.js';
import type { Browser } from '../browser.js';
import { albumTile, currentPhoto, photoTile } from '../state/current.js';
import type { Option } from '../state/dialog.js';
import { lineWith } from '../state/line.js';
import type { Results } from '../state/state.js';
import { dotted } from '../views/pieces.js';
import { capitalised } from '../views/wording.js';
import { askText, choose } from './questions.js';

const searchers = new WeakMap<Album, Searcher>();

interface Finder {
  /** Resolves once searches cover the whole library. */
  warm: Promise<void>;
  /** Throws for a query that makes no sense. */
  find: (query: string) => Results;
}

async function finderFor(tree: Album, { options, feed }: Browser): Promise<Finder> {
  const [{ searcherOf }, { parseQuery }] = await Promise.all([
    import('../../library/query/search.js'),
    import('../../library/query/parse.js'),
  ]);
  const searcher = searchers.get(tree) ?? searcherOf(tree, options.settings);
  const { isChecked } = feed;
  if (isChecked) searchers.set(tree, searcher);
  const find = (query: string): Results => {
    if (!query.trim()) return { kind: 'search', title: 'Search', query: '', tiles: [] };
    const { albums, photos } = searcher.search(parseQuery(query));
    const counts = dotted(
      counted(photos.length, 'photo'),
      albums.length > 0 && counted(albums.length, 'album'),
      !isChecked && 'still reading',
    );
    const tiles = albums.map(albumTile).concat(photos.map(photoTile));
    return { kind: 'search', title: `“${query.trim()}” · ${counts}`, query, tiles };
  };
  return { warm: searcher.warm(), find };
}

function faultIn(attempt: () => unknown): string | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    return capitalised(reasonOf(explain(error)));
  }
}

export async function search(browser: Browser): Promise<void> {
  const { store, feed } = browser;
  const { tree, results: earlier } = store.state;
  if (!tree) return;
  const wasChecked = feed.isChecked;
  let finder = await store.holdKeys(finderFor(tree, browser));
  let [typed, shown] = [earlier?.query ?? '', undefined as string | undefined];
  let open = true;

  /** The last good results stay up while the query has a fault. */
  const update = (): string | undefined =>
    faultIn(() => {
      if (open && typed !== shown) store.dispatch({ type: 'receiveResults', results: finder.find(typed) });
      shown = typed;
    });
  const check = (text: string): string | undefined =>
    text === shown ? undefined : faultIn(() => finder.find(text));
  const again = async (): Promise<void> => {
    await finder.warm;
    shown = undefined;
    update();
  };
  const warm = again().then(async () => {
    if (wasChecked) return;
    await feed.checked();
    finder = await finderFor(store.state.tree ?? tree, browser);
    await again();
  });

  const hint = 'words, date:2019, tag:kids, rating>=4, OR, NOT';
  const answer = askText(store, { label: '/', line: lineWith(typed), hint, check }, (text) => {
    typed = text;
    // Letters that arrive together need only one search.
    setImmediate(() => {
      const { dialog } = store.state;
      const fault = update();
      if (open && fault && dialog?.kind === 'prompt') store.set({ dialog: { ...dialog, fault } });
    });
  });
  update();
  const query = await answer;
  if (query?.trim()) {
    update();
    // Someone who leaves the results before they are complete is not brought back to them.
    void store.until(({ results }) => !open || results?.query !== query).then(() => (open = false));
    await store.holdKeys(warm);
  }
  open = false;
  if (!query?.trim())
    store.dispatch({ type: 'receiveResults', results: query === undefined ? earlier : undefined });
}

export const albumOptions = (tree: Album): (Option & { path: string })[] =>
  flatten(tree).map(({ path, name, photos }) => ({
    path,
    label: relative(tree.path, path) || name,
    aside: grouped(photos),
  }));

export async function goToAlbum({ store }: Browser): Promise<void> {
  const chosen = store.state.tree && (await choose(store, 'Go to an album', albumOptions(store.state.tree)));
  if (chosen) store.dispatch({ type: 'goToAlbum', album: chosen.path });
}

export function showInAlbum({ store, feed }: Browser): void {
  const path = currentPhoto(store.state)?.path;
  if (path) store.dispatch({ type: 'goToAlbum', album: feed.albumOf(path), goal: path });
}
