// Undo, redo, and the list of changes.
import { type Feature, group } from '../../core/feature.js';
import { inLibrary } from '../../photos/keys.js';
import { redoLast, showHistory, undoLast } from './actions.js';

export const history: Feature = {
  actions: group(
    'Organise',
    [inLibrary],
    [
      { name: 'undo', keys: ['u'], help: 'Undo the last change', changes: true, run: undoLast },
      { name: 'redo', keys: ['ctrl-r'], help: 'Redo', changes: true, run: redoLast },
      {
        name: 'history',
        keys: [],
        help: 'List the changes, and undo any of them',
        changes: true,
        run: showHistory,
      },
    ],
  ),
};
