import type { Size } from '../../../system/settings/values.js';
import { clamp } from '../../../terminal/geometry.js';
import { type Fit, fitTo, fittedScale, framingOf } from '../../core/pictures/framing.js';
import { type State, saying } from '../../core/state.js';
import { besideDetails } from '../../photos/details/state.js';
import { currentPhoto } from '../../photos/state/current.js';
import { viewing, zoomedOut } from './state.js';

const zoomSteps = [1 / 64, 1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8, 16];

export function viewerFit(state: State): Fit {
  const { zoom, centre, fill } = viewing.of(state);
  const dot = state.dot?.width ?? 1;
  return {
    ...fitTo(besideDetails(state).main, state.cell, fill),
    scale: zoom && zoom * dot,
    centre,
    largest: 4 * dot,
  };
}

function sizeInViewer(state: State): Size | undefined {
  const { width, height } = currentPhoto(state) ?? {};
  return width && height && state.dot ? { width, height } : undefined;
}

export function zoomPhoto(state: State, by: 1 | -1): State {
  const { zoom: before, fill } = viewing.of(state);
  const size = sizeInViewer(state);
  if (!size) return saying(state, 'There is no picture to zoom');
  const fitted = fittedScale(size, viewerFit(state)) / (state.dot?.width ?? 1);
  // A step so near the fitted size that nobody would see it is left out, but real pixels never are.
  const steps = zoomSteps.filter((step) => step > fitted * (step === 1 ? 1 : 1.2));
  const now = before ?? fitted;
  const zoom = by > 0 ? steps.find((step) => step > now) : steps.findLast((step) => step < now);
  if (zoom !== undefined) return viewing.set(state, { zoom });
  if (by > 0) return saying(state, 'This is as close as it goes');
  if (before === undefined && !fill) return saying(state, 'The whole photo is in view');
  return viewing.set(zoomedOut(state), { fill: fill && before !== undefined });
}

export function toggleRealPixels(state: State): State {
  if (!sizeInViewer(state)) return saying(state, 'There is no picture to zoom');
  return viewing.of(state).zoom === 1 ? zoomedOut(state) : viewing.set(state, { zoom: 1 });
}

/** Moves by a quarter of what is in view. */
export function pan(state: State, across: number, down: number): State {
  const size = sizeInViewer(state);
  if (!size) return state;
  const { left, top, width, height } = framingOf(size, viewerFit(state)).region;
  const centre = {
    x: clamp(left + width * (0.5 + across / 4), width / 2, 1 - width / 2),
    y: clamp(top + height * (0.5 + down / 4), height / 2, 1 - height / 2),
  };
  return viewing.set(state, { centre });
}

export function toggleFill(state: State): State {
  const { zoom, fill } = viewing.of(state);
  return viewing.set(zoomedOut(state), { fill: zoom === undefined && !fill });
}
