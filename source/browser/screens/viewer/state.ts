import { middle } from '../../core/pictures/framing.js';
import {
  type ScreenId,
  type State,
  type Update,
  closeScreen,
  isShowing,
  openScreen,
  slice,
} from '../../core/state.js';
import { currentTile, isLoading } from '../../photos/state/current.js';
import { tileList } from '../../photos/state/slices.js';
import { focusOnTiles } from '../../photos/state/tiles.js';

export const viewerScreen: ScreenId = { name: 'viewer' };

interface Viewing {
  /** The picture's pixels on the screen for each of the photo's own; undefined while it is fitted to the pane. */
  zoom: number | undefined;
  /** The point of the photo in the middle of the pane, from 0 to 1 each way. */
  centre: { x: number; y: number };
  fill: boolean;
  slideshow: boolean;
}

export const viewing = slice<Viewing>({ zoom: undefined, centre: middle, fill: false, slideshow: false });

export const zoomedOut: Update = (state) => viewing.set(state, { zoom: undefined, centre: middle });

/** On the tile under the cursor. */
export const openViewer: Update = (state) => openScreen(focusOnTiles(state), viewerScreen);

/** The viewer closes when it has no photo to show. Its zoom lasts for one album, and a slideshow while it shows. */
export function settleViewer(state: State, before: State): State {
  const nothingToView = !isLoading(state) && (currentTile(state)?.kind ?? 'album') === 'album';
  const next = isShowing(state, viewerScreen) && nothingToView ? closeScreen(state) : state;
  if (isShowing(before, viewerScreen) && !isShowing(next, viewerScreen))
    return viewing.set(zoomedOut(next), { slideshow: false });
  return tileList.of(next).visit === tileList.of(before).visit ? next : zoomedOut(next);
}
