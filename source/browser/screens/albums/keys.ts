import type { Mode } from '../../core/feature.js';
import { isShowing } from '../../core/state.js';
import { amongPhotos, inLibrary, paging } from '../../photos/keys.js';
import { isOnAlbum } from '../../photos/state/current.js';
import { focusOnTiles, goToTile } from '../../photos/state/tiles.js';
import { goToRow } from '../../photos/state/tree.js';
import {
  foldOrGoUp,
  goBack,
  moveInGrid,
  openTile,
  otherPane,
  pageGrid,
  pageTree,
  stepRow,
  unfoldOrEnter,
  zoomTiles,
} from './movement.js';
import { albumsLook, albumsScreen } from './state.js';

const tileKeys = {
  'zoom-in': { help: 'Larger tiles', update: (state) => zoomTiles(state, 1) },
  'zoom-out': { help: 'Smaller tiles', update: (state) => zoomTiles(state, -1) },
  fill: {
    help: 'Fit each photo into its tile, or fill the tile',
    update: (state) => albumsLook.set(state, { fillTiles: !albumsLook.of(state).fillTiles }),
  },
} satisfies Mode['handles'];

export const treeMode: Mode = {
  name: 'tree',
  where: 'in the tree',
  isOn: (state) => isShowing(state, albumsScreen) && isOnAlbum(state),
  includes: [amongPhotos, inLibrary],
  handles: {
    up: { help: 'The album above', update: (state) => stepRow(state, -1) },
    down: { help: 'The album below', update: (state) => stepRow(state, 1) },
    left: { help: 'Fold, or go to the album that holds this one', hint: 'fold', update: foldOrGoUp },
    right: { help: 'Unfold, or go to the grid', hint: 'fold', update: unfoldOrEnter },
    first: { help: 'The top of the tree', update: (state) => goToRow(state, 0) },
    last: { help: 'The last album', update: (state) => goToRow(state, Infinity) },
    ...paging(pageTree),
    'other-pane': { help: 'To the grid', update: otherPane },
    open: { help: 'Open the album in the grid', hint: 'open', update: focusOnTiles },
    back: { help: 'Drop a selection, a search, or what was copied or cut', update: goBack },
    ...tileKeys,
  },
};

export const gridMode: Mode = {
  name: 'grid',
  where: 'in the grid',
  isOn: (state) => isShowing(state, albumsScreen) && !isOnAlbum(state),
  includes: [amongPhotos, inLibrary],
  handles: {
    up: { help: 'Up a row', update: (state) => moveInGrid(state, 0, -1) },
    down: { help: 'Down a row', update: (state) => moveInGrid(state, 0, 1) },
    left: { help: 'The previous tile', update: (state) => moveInGrid(state, -1, 0) },
    right: { help: 'The next tile', update: (state) => moveInGrid(state, 1, 0) },
    first: { help: 'The first tile', update: (state) => goToTile(state, 0) },
    last: { help: 'The last tile', update: (state) => goToTile(state, Infinity) },
    ...paging(pageGrid),
    'other-pane': { help: 'To the tree', update: otherPane },
    open: { help: 'View the photo, or open the album', hint: 'view', update: openTile },
    back: { help: 'Drop a selection or a search; then back to the tree', update: goBack },
    ...tileKeys,
  },
};
