import type { Layer } from '../terminal/drawing/frames.js';
// Wires the parts together, and runs them until the browser ends.
import type { EndingSignal, FullScreen } from '../terminal/full-screen.js';
import { Keymap } from './actions/keymap.js';
import { actions } from './actions/table.js';
import { listen } from './controls.js';
import { followCovers } from './feed/covers.js';
import { followDetails } from './feed/details.js';
import { Feed } from './feed/feed.js';
import { measureTrash } from './feed/trash-size.js';
import { Jobs } from './jobs.js';
import type { Options, Outcome } from './open.js';
import { Painter } from './painter.js';
import { reduce } from './state/reducer.js';
import { type Place, type State, firstPlace, initialState } from './state/state.js';
import { Store } from './store.js';

/** What an action has to work with. */
export interface Browser {
  options: Options;
  terminal: FullScreen;
  keymap: Keymap;
  store: Store;
  feed: Feed;
  jobs: Jobs;
  painter: Painter;
  ended: boolean;
  end: (signal?: EndingSignal) => void;
}

const slideMilliseconds = 3000;

/** Each photo gets its full time, however it was reached. */
function followSlideshow(store: Store): void {
  let timer: NodeJS.Timeout | undefined;
  const isRunning = ({ slideshow, dialog, view, zoom }: State): boolean =>
    slideshow && view === 'viewer' && !dialog && !zoom;
  store.subscribe((before) => {
    const { state } = store;
    if (isRunning(state) === isRunning(before) && state.cursor === before.cursor) return;
    clearTimeout(timer);
    if (isRunning(state))
      timer = setTimeout(() => store.dispatch({ type: 'nextSlide' }), slideMilliseconds).unref();
  });
}

/** The next run starts in the tree, with the cursors where they were. */
function placeOf(state: State): Place {
  const names = Object.keys(firstPlace(state.root)) as (keyof Place)[];
  const kept = Object.fromEntries(names.map((name) => [name, state[name]])) as Partial<Place>;
  const goal = state.results ? undefined : state.tiles[state.cursor]?.path;
  return { ...firstPlace(state.root), ...kept, view: 'tree', goal };
}

/** The state as the next run will first have it, if the library stays as it is. */
function nextStart({ root, readOnly, picking, size, cell, dot, tree, contents }: State, place: Place): State {
  const fresh = initialState({ ...place, root, readOnly, picking, size, cell, dot });
  const withTree = tree ? reduce(fresh, { type: 'receiveTree', tree }) : fresh;
  return contents ? reduce(withTree, { type: 'receiveContents', album: place.album, contents }) : withTree;
}

export async function runBrowser(
  terminal: FullScreen,
  options: Options,
  start: Place,
): Promise<{ outcome: Outcome; place: Place; layers: Layer[] }> {
  const { root, readOnly, picking, settings } = options;
  const display = { size: terminal.size, cell: { width: 10, height: 20 }, dot: undefined };
  const store = new Store(initialState({ ...start, ...display, root, readOnly, picking }));
  const keymap = new Keymap(actions, settings.keys);
  const feed = new Feed(store, settings);
  const jobs = new Jobs(store, settings);
  const painter = new Painter(store, terminal, keymap, settings, () => feed.beforeFrame());

  const signal = await new Promise<EndingSignal | undefined>((resolve) => {
    const end = (signal?: EndingSignal): void => {
      browser.ended = true;
      resolve(signal);
    };
    const browser: Browser = { options, terminal, keymap, store, feed, jobs, painter, ended: false, end };
    terminal.on('end', end);
    if (terminal.ended) end(terminal.ended);
    feed.start();
    followCovers(store, feed);
    followDetails(store, painter.stage);
    followSlideshow(store);
    void feed.checked().then(() => measureTrash(store));
    for (const problem of keymap.problems) store.complain(problem);
    listen(browser);
  });

  // A change is never left half done: it stops at its next file, or for a plain quit runs to its end.
  if (signal) jobs.cancel();
  store.close();
  feed.stop();
  await jobs.tidied();
  painter.stop();
  const place = placeOf(store.state);
  const selected = [...store.state.selected.keys()];
  return { outcome: { selected, signal }, place, layers: painter.layersOf(nextStart(store.state, place)) };
}
