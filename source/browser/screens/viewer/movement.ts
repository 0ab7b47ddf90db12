import { type State, saying } from '../../core/state.js';
import { albumsAmong } from '../../photos/state/lazy-tiles.js';
import { tileList } from '../../photos/state/slices.js';
import { goToTile } from '../../photos/state/tiles.js';
import { pagePastEnd } from '../../photos/state/tree.js';
import { viewing } from './state.js';
import { pan } from './zoom.js';

/** Albums come first among results, and the viewer has nothing to show for them. */
export function goToPhoto(state: State, wanted: number): State {
  const { tiles } = tileList.of(state);
  const albums = albumsAmong(tiles);
  return goToTile(state, wanted, albums < tiles.length ? albums : 0);
}

const step = (state: State, by: number): State => goToPhoto(state, tileList.of(state).cursor + by);

export function goToNeighbour(state: State, by: number): State {
  const next = step(state, by);
  return next === state ? saying(state, `This is the ${by > 0 ? 'last' : 'first'} photo here`) : next;
}

export const stepOrPan = (state: State, across: number, down: number): State =>
  viewing.of(state).zoom ? pan(state, across, down) : goToNeighbour(state, across + down);

/** A page is one photo. */
export function pagePhotos(state: State, pages: number): State {
  const next = step(state, Math.sign(pages));
  return next === state ? pagePastEnd(state, pages) : next;
}
