// The first screen: the tree of albums, beside a grid of what is in one.
import { type Feature, remembered } from '../../core/feature.js';
import { openScreen } from '../../core/state.js';
import { LibraryHeader } from '../../photos/view.js';
import { prepareAlbumsAhead } from './ahead.js';
import { followCovers } from './covers.js';
import { gridMode, treeMode } from './keys.js';
import { keepInView } from './layout.js';
import { clickInAlbums, wheelInAlbums } from './movement.js';
import { albumsLook, albumsScreen } from './state.js';
import { AlbumsBody, AlbumsStatus } from './view.js';

const look = remembered(albumsLook, ['treeTop', 'gridTop', 'tileColumns', 'fillTiles']);

export const albums: Feature = {
  screen: {
    id: albumsScreen,
    Header: LibraryHeader,
    Body: AlbumsBody,
    Status: AlbumsStatus,
    click: clickInAlbums,
    wheel: wheelInAlbums,
  },
  modes: [treeMode, gridMode],
  initial: (state, start) => openScreen(look.initial(state, start), albumsScreen),
  save: look.save,
  settle: keepInView,
  start(browser) {
    followCovers(browser);
    prepareAlbumsAhead(browser);
  },
};
