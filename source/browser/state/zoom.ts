import type { Size } from '../../system/settings/values.js';
import { clamp } from '../../terminal/geometry.js';
import { currentPhoto } from './current.js';
import { type Lens, fittedScale, framingOf, paneOf } from './framing.js';
import { layoutOf, mostAcross } from './layout.js';
import { type State, middle, saying } from './state.js';

const zoomSteps = [1 / 64, 1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8, 16];

export function viewerLens(state: State): Lens {
  const dot = state.dot?.width ?? 1;
  return {
    pane: paneOf(layoutOf(state).main, state.cell),
    fill: state.fillViewer,
    scale: state.zoom && state.zoom * dot,
    centre: state.centre,
    largest: 4 * dot,
  };
}

function sizeInViewer(state: State): Size | undefined {
  const { width, height } = currentPhoto(state) ?? {};
  return width && height && state.dot ? { width, height } : undefined;
}

function zoomPhoto(state: State, by: 1 | -1): State {
  const size = sizeInViewer(state);
  if (!size) return saying(state, 'There is no picture to zoom');
  const fitted = fittedScale(size, viewerLens(state)) / (state.dot?.width ?? 1);
  // A step so near the fitted size that nobody would see it is left out, but real pixels never are.
  const steps = zoomSteps.filter((step) => step > fitted * (step === 1 ? 1 : 1.2));
  const now = state.zoom ?? fitted;
  const zoom = by > 0 ? steps.find((step) => step > now) : steps.findLast((step) => step < now);
  if (zoom !== undefined) return { ...state, zoom };
  if (by > 0) return saying(state, 'This is as close as it goes');
  if (state.zoom === undefined && !state.fillViewer) return saying(state, 'The whole photo is in view');
  return {
    ...state,
    zoom: undefined,
    centre: middle,
    fillViewer: state.fillViewer && state.zoom !== undefined,
  };
}

function zoomTiles(state: State, by: 1 | -1): State {
  const { area, across, listed } = layoutOf(state).grid;
  if (listed) return saying(state, 'There are no pictures to enlarge');
  const wanted = clamp(across - by, 1, mostAcross(area.columns));
  if (wanted === across) return saying(state, `The tiles are as ${by > 0 ? 'large' : 'small'} as they go`);
  return { ...state, tileColumns: area.columns / wanted };
}

export const zoom = (state: State, { by }: { by: 1 | -1 }): State =>
  state.view === 'viewer' ? zoomPhoto(state, by) : zoomTiles(state, by);

export function realPixels(state: State): State {
  if (!sizeInViewer(state)) return saying(state, 'There is no picture to zoom');
  return state.zoom === 1 ? { ...state, zoom: undefined, centre: middle } : { ...state, zoom: 1 };
}

/** Moves by a quarter of what is in view. */
export function pan(state: State, across: number, down: number): State {
  const size = sizeInViewer(state);
  if (!size) return state;
  const { left, top, width, height } = framingOf(size, viewerLens(state)).region;
  const centre = {
    x: clamp(left + width * (0.5 + across / 4), width / 2, 1 - width / 2),
    y: clamp(top + height * (0.5 + down / 4), height / 2, 1 - height / 2),
  };
  return { ...state, centre };
}

export const toggleFill = (state: State): State =>
  state.view === 'viewer'
    ? { ...state, fillViewer: state.zoom === undefined && !state.fillViewer, zoom: undefined, centre: middle }
    : { ...state, fillTiles: !state.fillTiles };
