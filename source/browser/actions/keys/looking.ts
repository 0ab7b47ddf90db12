import { browsing, group } from '../action.js';
import { showInAlbum } from '../find.js';
import { needsOnePhoto } from '../refusal.js';

const choosing = [...browsing, 'import'] as const;

export const moveKeys = group('Move', choosing, [
  {
    name: 'up',
    keys: ['up', 'k'],
    help: 'Up; in the viewer, the previous photo, or pan',
    does: { type: 'move', down: -1 },
  },
  {
    name: 'down',
    keys: ['down', 'j'],
    help: 'Down; in the viewer, the next photo, or pan',
    does: { type: 'move', down: 1 },
  },
  {
    name: 'left',
    keys: ['left', 'h'],
    help: 'Left; in the tree, fold',
    hint: { tree: 'fold', viewer: 'move' },
    does: { type: 'move', across: -1 },
  },
  {
    name: 'right',
    keys: ['right', 'l'],
    help: 'Right; in the tree, unfold',
    hint: { tree: 'fold', viewer: 'move' },
    does: { type: 'move', across: 1 },
  },
  { name: 'first', keys: ['g g', 'home'], help: 'The first', does: { type: 'jump', to: 0 } },
  { name: 'last', keys: ['G', 'end'], help: 'The last', does: { type: 'jump', to: Infinity } },
  { name: 'half-page-down', keys: ['ctrl-d'], help: 'Half a page down', does: { type: 'page', pages: 0.5 } },
  { name: 'half-page-up', keys: ['ctrl-u'], help: 'Half a page up', does: { type: 'page', pages: -0.5 } },
  {
    name: 'page-down',
    keys: ['pagedown'],
    help: 'A page down, then on into the next album',
    does: { type: 'page', pages: 1 },
  },
  {
    name: 'page-up',
    keys: ['pageup'],
    help: 'A page up, then on into the previous album',
    does: { type: 'page', pages: -1 },
  },
  {
    name: 'next-album',
    keys: ['J'],
    help: 'The next album with photos',
    modes: browsing,
    does: { type: 'stepAlbum', by: 1 },
  },
  {
    name: 'previous-album',
    keys: ['K'],
    help: 'The previous album with photos',
    modes: browsing,
    does: { type: 'stepAlbum', by: -1 },
  },
  {
    name: 'other-pane',
    keys: ['tab', 'shift-tab'],
    help: 'From the tree to the grid, and back; in an import, look closer',
    modes: ['tree', 'grid', 'import'],
    hint: { import: 'look' },
    does: { type: 'otherPane' },
  },
  {
    name: 'open',
    keys: ['enter'],
    help: 'Open: from the tree to the grid to the viewer',
    modes: ['tree', 'grid'],
    hint: { tree: 'open', grid: 'view' },
    does: { type: 'open' },
  },
  {
    name: 'back',
    keys: ['esc', 'backspace'],
    help: 'Back; first drops a selection or a search',
    hint: { viewer: 'back', import: 'back' },
    does: { type: 'back' },
  },
  {
    name: 'show-in-album',
    keys: ['g a'],
    help: 'From results, go to the photo in its album',
    modes: browsing,
    refusal: needsOnePhoto,
    does: showInAlbum,
  },
]);

export const selectKeys = group('Select', choosing, [
  {
    name: 'select',
    keys: ['space'],
    help: 'Select one, or unselect it',
    hint: { grid: 'select', import: 'tick' },
    does: { type: 'selectOne' },
  },
  { name: 'select-range', keys: ['v'], help: 'Start or end a range', does: { type: 'selectRange' } },
  {
    name: 'select-all',
    keys: ['ctrl-a'],
    help: 'Select all that the grid holds, or none',
    hint: { import: 'all or none' },
    does: { type: 'selectAll' },
  },
]);

export const lookKeys = group('Look', choosing, [
  {
    name: 'zoom-in',
    keys: ['+', '='],
    help: 'Zoom in; in the grid, larger tiles',
    hint: { viewer: 'zoom' },
    does: { type: 'zoom', by: 1 },
  },
  {
    name: 'zoom-out',
    keys: ['-'],
    help: 'Zoom out; in the grid, smaller tiles',
    hint: { viewer: 'zoom' },
    does: { type: 'zoom', by: -1 },
  },
  {
    name: 'real-pixels',
    keys: ['z'],
    help: 'Zoom to the real pixels, and back',
    modes: ['viewer'],
    does: { type: 'realPixels' },
  },
  {
    name: 'fill',
    keys: ['f'],
    help: 'Fit the whole photo in, or fill the space',
    does: { type: 'toggleFill' },
  },
  {
    name: 'slideshow',
    keys: ['s'],
    help: 'Start or stop a slideshow',
    modes: browsing,
    hint: { tree: 'slideshow', viewer: 'slideshow' },
    spare: true,
    does: { type: 'toggleSlideshow' },
  },
  {
    name: 'details',
    keys: ['i'],
    help: 'Show or hide exposure, place and histogram',
    hint: { viewer: 'details' },
    does: { type: 'toggleDetails' },
  },
  {
    name: 'flip-order',
    keys: ['o'],
    help: 'Flip the order of the albums, or of the photos',
    does: { type: 'flipOrder' },
  },
]);
