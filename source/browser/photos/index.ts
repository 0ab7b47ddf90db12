// The library as the browser has it. This draws nothing itself: the screens and features are built on it.
import type { Action, Feature, Start } from '../core/feature.js';
import type { State } from '../core/state.js';
import { photoKeys } from './keys.js';
import { loaderOf } from './loading/loader.js';
import { isLoading, isOnAlbum } from './state/current.js';
import { albumTree, tileList } from './state/slices.js';
import { receiveContents } from './state/tiles.js';
import { receiveTree } from './state/tree.js';

interface Saved {
  album?: string;
  goal?: string;
  unfolded?: string[];
  oldestAlbumsFirst?: boolean;
  newestPhotosFirst?: boolean;
}

function save(state: State): Saved {
  const { album, unfolded, oldestAlbumsFirst } = albumTree.of(state);
  const { results, tiles, cursor, newestPhotosFirst } = tileList.of(state);
  const goal = results ? undefined : tiles.at(cursor)?.path;
  return { album, goal, unfolded: [...unfolded], oldestAlbumsFirst, newestPhotosFirst };
}

function initial(empty: State, { saved, at, last }: Start): State {
  const {
    album = empty.root,
    goal,
    unfolded,
    oldestAlbumsFirst = false,
    newestPhotosFirst = false,
  }: Saved = saved;
  const state = tileList.set(
    albumTree.set(empty, { album: at?.album ?? album, unfolded: new Set(unfolded), oldestAlbumsFirst }),
    { goal: at ? at.photo : goal, newestPhotosFirst },
  );
  const [tree, contents] = last ? [albumTree.of(last).tree, tileList.of(last).contents] : [];
  const withTree = tree ? receiveTree(state, tree) : state;
  return contents ? receiveContents(withTree, album, contents) : withTree;
}

function withHeading(state: State, before: State): State {
  const heading = Math.sign(tileList.of(state).cursor - tileList.of(before).cursor);
  return heading ? tileList.set(state, { heading }) : state;
}

/** Keys typed ahead are meant for the photos that are about to appear. Finding one's way needs none of them. */
function isEarly(state: State, { name, group }: Action): boolean {
  if (name === 'quit' || name === 'help') return false;
  const needsNone = name === 'search' || name === 'go-to-album' || (isOnAlbum(state) && group === 'Move');
  return !albumTree.of(state).tree || (isLoading(state) && !needsNone);
}

export const photos: Feature = {
  actions: photoKeys,
  initial,
  save,
  settle: withHeading,
  start: (browser) => loaderOf(browser).start(),
  stop: (browser) => loaderOf(browser).stop(),
  beforeFrame: (browser) => loaderOf(browser).beforeFrame(),
  beforeKey: (browser, action) =>
    isEarly(browser.store.state, action) ? loaderOf(browser).catchUp() : undefined,
};
