// One photo, as large as it goes.
import { type Spot, contains } from '../../../terminal/geometry.js';
import type { Feature } from '../../core/feature.js';
import type { State } from '../../core/state.js';
import { besideDetails } from '../../photos/details/state.js';
import { tileList } from '../../photos/state/slices.js';
import { TileStatus } from '../../photos/view.js';
import { viewerKeys, viewerMode } from './keys.js';
import { goToNeighbour, stepOrPan } from './movement.js';
import { followSlideshow } from './slideshow.js';
import { openViewer, settleViewer, viewerScreen } from './state.js';
import { ViewerBody, ViewerHeader } from './view.js';

function click(state: State, spot: Spot): State {
  const { main } = besideDetails(state);
  return contains(main, spot) ? goToNeighbour(state, spot.left < main.columns / 2 ? -1 : 1) : state;
}

function likelyNext(state: State): State {
  const { cursor, heading } = tileList.of(state);
  return tileList.set(state, { cursor: cursor + heading });
}

export const viewer: Feature = {
  screen: {
    id: viewerScreen,
    Header: ViewerHeader,
    Body: ViewerBody,
    Status: TileStatus,
    click,
    wheel: (state, _, by) => stepOrPan(state, 0, by),
    likelyNext,
  },
  modes: [viewerMode],
  actions: viewerKeys,
  initial: (state, { at }) => (at?.photo ? openViewer(state) : state),
  settle: settleViewer,
  start: followSlideshow,
};
