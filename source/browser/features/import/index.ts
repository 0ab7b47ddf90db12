// The import wizard: choose the source, untick photos in the grid or the viewer, choose the album, confirm.
import { type Feature, type Mode, group } from '../../core/feature.js';
import { type State, closeScreen, isModal, isShowing } from '../../core/state.js';
import { amongPhotos, inLibrary } from '../../photos/keys.js';
import { cancelRange } from '../../photos/state/selection.js';
import { selection } from '../../photos/state/slices.js';
import { openViewer, viewerScreen } from '../../screens/viewer/state.js';
import { importTicked, startImport } from './actions.js';
import { closeOffer, foundOf } from './state.js';

function goBack(state: State): State {
  if (isShowing(state, viewerScreen)) return closeScreen(state);
  return selection.of(state).range ? cancelRange(state) : closeOffer(state);
}

const choosing: Mode = {
  name: 'import',
  where: 'while choosing photos to import',
  isOn: (state) => foundOf(state) !== undefined && !isModal(state),
  includes: [amongPhotos],
  busy: true,
  handles: {
    'other-pane': {
      help: 'Look closer, and back',
      hint: 'look',
      update: (state) => (isShowing(state, viewerScreen) ? closeScreen(state) : openViewer(state)),
    },
    back: { help: 'Back; from the grid, give up the import', hint: 'back', update: goBack },
    select: { help: 'Tick a photo, or untick it', hint: 'tick' },
    'select-all': { help: 'Tick all, or none', hint: 'all or none' },
    quit: { help: 'Back; from the grid, give up the import', update: goBack },
  },
};

export const importing: Feature = {
  modes: [choosing],
  actions: group(
    'In and out',
    [inLibrary],
    [
      {
        name: 'import',
        keys: ['I'],
        help: 'Import from a card, folder, archive, URL, camera or scanner',
        changes: true,
        hint: { tree: 'import' },
        run: startImport,
      },
      {
        name: 'import-ticked',
        keys: ['enter'],
        help: 'In an import, go on with the ticked photos',
        modes: ['import'],
        hint: { import: 'go on' },
        refusal: (state) => (selection.of(state).selected.size > 0 ? undefined : 'No photo is ticked'),
        run: importTicked,
      },
    ],
  ),
};
