import { kindOf } from '../../metadata/formats.js';
import { currentPhoto, targetsOf, versionOf } from '../state/current.js';
import type { State } from '../state/state.js';
import { photosIn } from '../views/wording.js';
import { type Action, type Mode, modeOf } from './action.js';

const places: Record<Mode, string> = {
  tree: 'in the tree',
  grid: 'in the grid',
  viewer: 'in the viewer',
  editor: 'in the editor',
  crop: 'while cropping',
  import: 'while choosing photos to import',
};

const whereItWorks = ({ modes }: Action): string => modes.map((mode) => places[mode]).join(' and ');

/** Why an action can't be done now, if it can't. */
export function refusalOf(action: Action, state: State): string | undefined {
  const mode = modeOf(state);
  if (!action.modes.includes(mode)) {
    const busy = mode === 'editor' || mode === 'crop' || mode === 'import';
    return busy
      ? `"${action.name}" does not work ${places[mode]}`
      : `"${action.name}" works ${whereItWorks(action)}`;
  }
  if (action.changes && state.readOnly)
    return 'Nothing can be changed: the browser was started with --read-only';
  if (action.changes && state.offline) return 'Nothing can be changed while the library is offline';
  return action.refusal?.(state);
}

export const needsPhotos = (state: State): string | undefined =>
  photosIn(targetsOf(state)) > 0 ? undefined : 'There are no photos here';

export const needsOnePhoto = (state: State): string | undefined =>
  currentPhoto(state) ? undefined : 'This works on one photo: put the cursor on it first';

export function needsEditable(state: State): string | undefined {
  const photo = currentPhoto(state);
  if (photo && kindOf(photo.format) === 'clip') return "A clip can't be edited";
  if (photo && (!photo.width || state.unreadable.has(versionOf(photo)))) return "This photo can't be read";
  return needsOnePhoto(state);
}

/** For an action that takes what is under the cursor, whatever is selected. */
export const underCursor =
  (refusal: (state: State) => string | undefined) =>
  (state: State): string | undefined =>
    refusal({ ...state, selected: new Map() });

export function needsPartOfLibrary(state: State): string | undefined {
  const targets = targetsOf(state);
  if (targets.length === 0) return 'There is nothing under the cursor';
  return targets.some(({ path }) => path === state.root)
    ? 'This is the library itself: choose an album or a photo in it'
    : undefined;
}
