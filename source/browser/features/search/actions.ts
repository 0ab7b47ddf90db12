import type { Album } from '../../../library/album.js';
import type { Query } from '../../../library/query/parse.js';
import type { Searcher } from '../../../library/query/search.js';
import { explain, isAbort, reasonOf } from '../../../system/errors.js';
import { inTurns } from '../../../system/steps.js';
import { capitalised } from '../../../system/text/text.js';
import { askText, choose } from '../../core/dialogs/ask.js';
import { lineWith } from '../../core/dialogs/typed-line.js';
import type { Browser } from '../../core/feature.js';
import { dotted } from '../../core/painting/wording.js';
import type { State } from '../../core/state.js';
import { loaderOf } from '../../photos/loading/loader.js';
import { albumTile } from '../../photos/state/current.js';
import { AllTiles, type Tiles, albumsAmong, noTiles } from '../../photos/state/lazy-tiles.js';
import { type Results, albumTree, tileList } from '../../photos/state/slices.js';
import { closeResults, showResults, withTiles } from '../../photos/state/tiles.js';
import { goToAlbum } from '../../photos/state/tree.js';
import { albumOptions, photosAndAlbums } from '../../photos/wording.js';

interface SearchResults extends Results {
  query: string;
}

function queryOf(state: State): string | undefined {
  const { results } = tileList.of(state);
  return results?.kind === 'search' ? (results as SearchResults).query : undefined;
}

/** A new tree means that something has changed, and needs a new one. */
const searchers = new WeakMap<Album, Promise<Searcher>>();

function searcherFor(browser: Browser): Promise<Searcher> {
  const { library, options } = loaderOf(browser);
  const { tree = library.tree } = albumTree.of(browser.store.state);
  const make = async (): Promise<Searcher> => {
    const { searcherOf } = await import('../../../library/query/search.js');
    // What can't be read is told of by the checks of the library.
    const tables = await library.tables(options);
    return inTurns(searcherOf(tree, tables, library.daysOf, options.settings), options.signal);
  };
  const searcher = searchers.get(library.tree) ?? make();
  searchers.set(library.tree, searcher);
  return searcher;
}

const titleFor = (query: string): string => (query.trim() ? `“${query.trim()}”` : 'Search');

const noResultsYet = (query: string, whenEmpty: string): SearchResults => ({
  kind: 'search',
  title: () => titleFor(query),
  query,
  tiles: noTiles,
  whenEmpty,
});

function countsAmong(tiles: Tiles): string {
  const albums = albumsAmong(tiles);
  return photosAndAlbums(tiles.length - albums, albums);
}

/** Newer results for the text that is shown leave the cursor where it is. */
const renewResults = (state: State, results: SearchResults): State =>
  withTiles(tileList.set(state, { results }));

async function resultsFor(
  browser: Browser,
  text: string,
  query: Query,
  signal?: AbortSignal,
): Promise<SearchResults> {
  const { isChecked } = loaderOf(browser);
  const searcher = await searcherFor(browser);
  signal?.throwIfAborted();
  const { albums, photos } = await inTurns(searcher(query), signal);
  return {
    kind: 'search',
    title: (shown) => dotted(titleFor(text), countsAmong(shown), !isChecked && 'still reading'),
    query: text,
    tiles: AllTiles.of(albums.map(albumTile), photos),
    async seekAgain() {
      const results = await resultsFor(browser, text, query);
      browser.store.update((state) => (queryOf(state) === text ? renewResults(state, results) : state));
    },
  };
}

/** An answer that takes longer than this is said to be on its way. */
const patienceMilliseconds = 300;

/** Shows the results for a text, unless another text has taken its place by then. */
async function search(browser: Browser, text: string, query: Query, signal: AbortSignal): Promise<void> {
  const show = (results: SearchResults): void => {
    if (signal.aborted) return;
    browser.store.update((state) => (queryOf(state) === text ? renewResults : showResults)(state, results));
  };
  const waiting = setTimeout(() => {
    if (queryOf(browser.store.state) !== text) show(noResultsYet(text, 'Searching…'));
  }, patienceMilliseconds);
  try {
    show(await resultsFor(browser, text, query, signal));
  } catch (error) {
    if (!isAbort(error)) browser.store.complain(explain(error));
  } finally {
    clearTimeout(waiting);
  }
}

export async function askQuery(browser: Browser): Promise<void> {
  const { store, activity } = browser;
  const loader = loaderOf(browser);
  const { results: earlier } = tileList.of(store.state);
  if (!albumTree.of(store.state).tree) return;
  const { parseQuery } = await store.holdKeys(import('../../../library/query/parse.js'));
  let [typed, sought] = [queryOf(store.state) ?? '', undefined as string | undefined];
  let [open, searching, latest] = [true, Promise.resolve(), new AbortController()];
  const close = (): void => {
    open = false;
    latest.abort();
  };

  const check = (text: string): string | undefined => {
    try {
      if (text.trim()) parseQuery(text);
      return undefined;
    } catch (error) {
      return capitalised(reasonOf(explain(error)));
    }
  };
  /** The last good results stay up while the query has a fault. */
  const update = (): void => {
    if (!open || typed === sought || check(typed)) return;
    sought = typed;
    latest.abort();
    latest = new AbortController();
    if (typed.trim())
      searching = activity.busyUntil(search(browser, typed, parseQuery(typed), latest.signal));
    else store.update((state) => showResults(state, noResultsYet('', 'Type to search')));
  };
  const again = (): void => {
    sought = undefined;
    update();
  };
  const complete = loader.isChecked ? undefined : activity.busyUntil(loader.checked().then(again));

  const hint = 'words, date:2019, tag:kids, rating>=4, OR, NOT';
  const answer = askText(store, { label: '/', line: lineWith(typed), hint, check }, (text) => {
    typed = text;
    // Letters that arrive together need only one search.
    setImmediate(() => {
      const [{ dialog }, fault] = [store.state, check(typed)];
      if (open && fault && dialog?.kind === 'prompt') store.set({ dialog: { ...dialog, fault } });
      update();
    });
  });
  update();
  // It gets ready while the first letters are typed. Only the end of the browser can stop it.
  searcherFor(browser).catch(() => undefined);
  const query = await answer;
  if (query?.trim()) {
    update();
    // The next key is meant for the results. At a first visit those are worth little until the library has been read.
    if (!loader.wasIndexed && complete)
      await store.holdKeys(
        complete.then(() => searching),
        1000,
      );
    else await store.holdKeys(searching);
    // Someone who leaves the results before they are complete is not brought back to them.
    await Promise.race([
      complete?.then(() => searching) ?? searching,
      store.until((state) => !open || queryOf(state) !== query),
    ]);
  }
  close();
  if (query === undefined && earlier) store.update((state) => showResults(state, earlier));
  else if (!query?.trim()) store.update(closeResults);
}

export async function askWhichAlbum({ store }: Browser): Promise<void> {
  const { tree } = albumTree.of(store.state);
  const chosen = tree && (await choose(store, 'Go to an album', albumOptions(tree)));
  if (chosen) store.update((state) => goToAlbum(state, chosen.path));
}
