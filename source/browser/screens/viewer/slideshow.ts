import type { Browser } from '../../core/feature.js';
import { type State, saying } from '../../core/state.js';
import { hasPhotos } from '../../photos/state/lazy-tiles.js';
import { tileList } from '../../photos/state/slices.js';
import { goToPhoto } from './movement.js';
import { openViewer, viewing } from './state.js';

const slideMilliseconds = 3000;

export function toggleSlideshow(state: State): State {
  const { tiles, cursor } = tileList.of(state);
  if (viewing.of(state).slideshow) return viewing.set(state, { slideshow: false });
  if (!hasPhotos(tiles)) return saying(state, 'There are no photos here to show');
  return goToPhoto(viewing.set(openViewer(state), { zoom: undefined, slideshow: true }), cursor);
}

function nextSlide(state: State): State {
  const { tiles, cursor } = tileList.of(state);
  return goToPhoto(state, cursor + 1 < tiles.length ? cursor + 1 : 0);
}

function isRunning(state: State): boolean {
  const { slideshow, zoom } = viewing.of(state);
  return slideshow && !zoom && !state.dialog;
}

/** Each photo gets its full time, however it was reached. */
export function followSlideshow({ store }: Browser): void {
  let timer: NodeJS.Timeout | undefined;
  store.subscribe((before) => {
    const { state } = store;
    if (isRunning(state) === isRunning(before) && tileList.of(state).cursor === tileList.of(before).cursor)
      return;
    clearTimeout(timer);
    if (isRunning(state)) timer = setTimeout(() => store.update(nextSlide), slideMilliseconds).unref();
  });
}
