// Putting things back from the trash, emptying it, and showing when it has grown large.
import { type Feature, group } from '../../core/feature.js';
import { inLibrary } from '../../photos/keys.js';
import { askToEmpty, showTrash } from './actions.js';
import { TrashBadge, followTrashSize } from './size.js';

export const trash: Feature = {
  actions: group(
    'Organise',
    [inLibrary],
    [
      {
        name: 'trash',
        keys: ['X'],
        help: 'List the trash, and put things back',
        changes: true,
        run: showTrash,
      },
      { name: 'empty-trash', keys: [], help: 'Destroy what is in the trash', changes: true, run: askToEmpty },
    ],
  ),
  Badge: TrashBadge,
  start: followTrashSize,
};
