// The keys that the screens of photos have in common. Those without an `update` mean what each mode makes of them.
import { type ActionRow, type Browser, type Handler, group } from '../core/feature.js';
import type { State } from '../core/state.js';
import { loaderOf } from './loading/loader.js';
import { needsOnePhoto, needsPhotos } from './refusals.js';
import { currentPhoto } from './state/current.js';
import { selectAll, selectOne, selectRange } from './state/selection.js';
import { tileList } from './state/slices.js';
import { flipOrder, goToAlbum, stepAlbum } from './state/tree.js';

/** The set of modes that list photos, wherever those are. */
export const amongPhotos = 'among photos';
/** The set of modes that show the library's own photos, and so can change them. */
export const inLibrary = 'in the library';

/** An action that changes the selection or, without one, what is under the cursor. */
export const onPhotos = (row: ActionRow): ActionRow => ({ changes: true, refusal: needsPhotos, ...row });

/** A mode's handlers for the four keys that turn pages. `pages` is a half or a whole, either way. */
export const paging = (turn: (state: State, pages: number) => State): Record<string, Handler> => ({
  'half-page-down': { update: (state) => turn(state, 0.5) },
  'half-page-up': { update: (state) => turn(state, -0.5) },
  'page-down': { update: (state) => turn(state, 1) },
  'page-up': { update: (state) => turn(state, -1) },
});

function showInAlbum(browser: Browser): void {
  const path = currentPhoto(browser.store.state)?.path;
  if (path) browser.store.update((state) => goToAlbum(state, loaderOf(browser).albumOf(path), path));
}

async function rescan(browser: Browser): Promise<void> {
  const { store } = browser;
  store.set({ unreadable: new Map() });
  await loaderOf(browser).rescan();
  await tileList.of(store.state).results?.seekAgain?.();
  if (!store.state.offline) store.say('The library is up to date', 'good');
}

export const photoKeys = [
  ...group(
    'Move',
    [amongPhotos],
    [
      { name: 'up', keys: ['up', 'k'], help: 'Up; in the viewer, the previous photo, or pan' },
      { name: 'down', keys: ['down', 'j'], help: 'Down; in the viewer, the next photo, or pan' },
      { name: 'left', keys: ['left', 'h'], help: 'Left; in the tree, fold' },
      { name: 'right', keys: ['right', 'l'], help: 'Right; in the tree, unfold' },
      { name: 'first', keys: ['g g', 'home'], help: 'The first' },
      { name: 'last', keys: ['G', 'end'], help: 'The last' },
      { name: 'half-page-down', keys: ['ctrl-d'], help: 'Half a page down' },
      { name: 'half-page-up', keys: ['ctrl-u'], help: 'Half a page up' },
      { name: 'page-down', keys: ['pagedown'], help: 'A page down, then on into the next album' },
      { name: 'page-up', keys: ['pageup'], help: 'A page up, then on into the previous album' },
      {
        name: 'next-album',
        keys: ['J'],
        help: 'The next album with photos',
        modes: [inLibrary],
        update: (state) => stepAlbum(state, 1),
      },
      {
        name: 'previous-album',
        keys: ['K'],
        help: 'The previous album with photos',
        modes: [inLibrary],
        update: (state) => stepAlbum(state, -1),
      },
      {
        name: 'other-pane',
        keys: ['tab', 'shift-tab'],
        help: 'From the tree to the grid, and back; in an import, look closer',
        modes: [],
      },
      { name: 'open', keys: ['enter'], help: 'Open: from the tree to the grid to the viewer', modes: [] },
      { name: 'back', keys: ['esc', 'backspace'], help: 'Back; first drops a selection or a search' },
      {
        name: 'show-in-album',
        keys: ['g a'],
        help: 'From results, go to the photo in its album',
        modes: [inLibrary],
        refusal: needsOnePhoto,
        run: showInAlbum,
      },
    ],
  ),
  ...group(
    'Select',
    [amongPhotos],
    [
      {
        name: 'select',
        keys: ['space'],
        help: 'Select one, or unselect it',
        hint: { grid: 'select' },
        update: selectOne,
      },
      { name: 'select-range', keys: ['v'], help: 'Start or end a range', update: selectRange },
      {
        name: 'select-all',
        keys: ['ctrl-a'],
        help: 'Select all that the grid holds, or none',
        update: selectAll,
      },
    ],
  ),
  ...group(
    'Look',
    [amongPhotos],
    [
      { name: 'zoom-in', keys: ['+', '='], help: 'Zoom in; in the grid, larger tiles' },
      { name: 'zoom-out', keys: ['-'], help: 'Zoom out; in the grid, smaller tiles' },
      { name: 'fill', keys: ['f'], help: 'Fit the whole photo in, or fill the space' },
      {
        name: 'flip-order',
        keys: ['o'],
        help: 'Flip the order of the albums, or of the photos',
        update: flipOrder,
      },
    ],
  ),
  ...group(
    'Program',
    [inLibrary],
    [{ name: 'rescan', keys: ['R', 'f5'], help: 'Check the library for changes now', run: rescan }],
  ),
];
