import { type Browser, type Mode, group } from '../../core/feature.js';
import { closeScreen, isShowing } from '../../core/state.js';
import { amongPhotos, inLibrary, paging } from '../../photos/keys.js';
import { selectOne } from '../../photos/state/selection.js';
import { selection } from '../../photos/state/slices.js';
import { goToPhoto, pagePhotos, stepOrPan } from './movement.js';
import { toggleSlideshow } from './slideshow.js';
import { viewerScreen, viewing } from './state.js';
import { toggleFill, toggleRealPixels, zoomPhoto } from './zoom.js';

export const viewerMode: Mode = {
  name: 'viewer',
  where: 'in the viewer',
  isOn: (state) => isShowing(state, viewerScreen),
  includes: [amongPhotos, inLibrary],
  handles: {
    up: { help: 'The previous photo; zoomed in, pan up', update: (state) => stepOrPan(state, 0, -1) },
    down: { help: 'The next photo; zoomed in, pan down', update: (state) => stepOrPan(state, 0, 1) },
    left: {
      help: 'The previous photo; zoomed in, pan left',
      hint: 'move',
      update: (state) => stepOrPan(state, -1, 0),
    },
    right: {
      help: 'The next photo; zoomed in, pan right',
      hint: 'move',
      update: (state) => stepOrPan(state, 1, 0),
    },
    first: { help: 'The first photo', update: (state) => goToPhoto(state, 0) },
    last: { help: 'The last photo', update: (state) => goToPhoto(state, Infinity) },
    ...paging(pagePhotos),
    back: {
      help: 'Stop a slideshow, or go back to the grid',
      hint: 'back',
      update: (state) => (viewing.of(state).slideshow ? toggleSlideshow(state) : closeScreen(state)),
    },
    'zoom-in': { help: 'Zoom in', hint: 'zoom', update: (state) => zoomPhoto(state, 1) },
    'zoom-out': { help: 'Zoom out', hint: 'zoom', update: (state) => zoomPhoto(state, -1) },
    fill: { update: toggleFill },
    quit: { help: 'Back to the grid', update: closeScreen },
  },
};

function pick({ store, keymap, end }: Browser): void {
  if (!store.state.picking) {
    store.say(`${keymap.keyOf('zoom-in')} zooms in, and ${keymap.keyOf('back')} goes back`);
    return;
  }
  if (selection.of(store.state).selected.size === 0) store.update(selectOne);
  end();
}

export const viewerKeys = [
  ...group(
    'Look',
    ['viewer'],
    [
      {
        name: 'real-pixels',
        keys: ['z'],
        help: 'Zoom to the real pixels, and back',
        update: toggleRealPixels,
      },
      {
        name: 'slideshow',
        keys: ['s'],
        help: 'Start or stop a slideshow',
        modes: [inLibrary],
        hint: { tree: 'slideshow', viewer: 'slideshow' },
        spare: true,
        update: toggleSlideshow,
      },
    ],
  ),
  ...group(
    'Program',
    ['viewer'],
    [
      {
        name: 'pick',
        keys: ['enter'],
        help: 'With --print-selection, print this photo and quit',
        hint: ({ picking }) => (picking ? { viewer: 'pick' } : {}),
        run: pick,
      },
    ],
  ),
];
