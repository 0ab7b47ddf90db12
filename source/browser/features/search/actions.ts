import type { Album } from '../../../library/album.js';
import type { Searcher } from '../../../library/query/search.js';
import { explain, reasonOf } from '../../../system/errors.js';
import { capitalised, counted } from '../../../system/text/text.js';
import { askText, choose } from '../../core/dialogs/ask.js';
import { lineWith } from '../../core/dialogs/typed-line.js';
import type { Browser } from '../../core/feature.js';
import { dotted } from '../../core/painting/wording.js';
import type { State } from '../../core/state.js';
import { loaderOf } from '../../photos/loading/loader.js';
import { albumTile, photoTile } from '../../photos/state/current.js';
import { type Results, albumTree, tileList } from '../../photos/state/slices.js';
import { closeResults, showResults } from '../../photos/state/tiles.js';
import { goToAlbum } from '../../photos/state/tree.js';
import { albumOptions } from '../../photos/wording.js';

interface SearchResults extends Results {
  query: string;
}

function queryOf(state: State): string | undefined {
  const { results } = tileList.of(state);
  return results?.kind === 'search' ? (results as SearchResults).query : undefined;
}

const searchers = new WeakMap<Album, Searcher>();

interface Finder {
  /** Resolves once searches cover the whole library. */
  warm: Promise<void>;
  /** Throws for a query that makes no sense. */
  find: (query: string) => SearchResults;
}

async function finderFor(tree: Album, browser: Browser): Promise<Finder> {
  const [{ searcherOf }, { parseQuery }] = await Promise.all([
    import('../../../library/query/search.js'),
    import('../../../library/query/parse.js'),
  ]);
  const searcher = searchers.get(tree) ?? searcherOf(tree, browser.options.settings);
  const { isChecked } = loaderOf(browser);
  if (isChecked) searchers.set(tree, searcher);
  const find = (query: string): SearchResults => {
    if (!query.trim())
      return { kind: 'search', title: 'Search', query: '', tiles: [], whenEmpty: 'Type to search' };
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

export async function askQuery(browser: Browser): Promise<void> {
  const { store, activity } = browser;
  const loader = loaderOf(browser);
  const { tree } = albumTree.of(store.state);
  const { results: earlier } = tileList.of(store.state);
  if (!tree) return;
  const wasChecked = loader.isChecked;
  let finder = await store.holdKeys(finderFor(tree, browser));
  let [typed, shown] = [queryOf(store.state) ?? '', undefined as string | undefined];
  let open = true;

  /** The last good results stay up while the query has a fault. */
  const update = (): string | undefined =>
    faultIn(() => {
      if (open && typed !== shown) store.update((state) => showResults(state, finder.find(typed)));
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
    await loader.checked();
    finder = await finderFor(albumTree.of(store.state).tree ?? tree, browser);
    await again();
  });

  void activity.busyUntil(warm);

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
    void store.until((state) => !open || queryOf(state) !== query).then(() => (open = false));
    await store.holdKeys(warm);
  }
  open = false;
  if (query === undefined && earlier) store.update((state) => showResults(state, earlier));
  else if (!query?.trim()) store.update(closeResults);
}

export async function askWhichAlbum({ store }: Browser): Promise<void> {
  const { tree } = albumTree.of(store.state);
  const chosen = tree && (await choose(store, 'Go to an album', albumOptions(tree)));
  if (chosen) store.update((state) => goToAlbum(state, chosen.path));
}
