// Why an action can't work on what the cursor is on.
import type { State } from '../core/state.js';
import { currentPhoto, photosIn, targetsOf } from './state/current.js';

export const needsPhotos = (state: State): string | undefined =>
  photosIn(targetsOf(state)) > 0 ? undefined : 'There are no photos here';

export const needsOnePhoto = (state: State): string | undefined =>
  currentPhoto(state) ? undefined : 'This works on one photo: put the cursor on it first';
