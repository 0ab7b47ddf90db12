// Copying, moving, renaming, making and deleting albums and photos.
import { type ActionRow, type Feature, group } from '../../core/feature.js';
import type { State } from '../../core/state.js';
import { inLibrary } from '../../photos/keys.js';
import { targetsOf } from '../../photos/state/current.js';
import { selectNone } from '../../photos/state/selection.js';
import type { Tile } from '../../photos/state/slices.js';
import { copy, cut, newAlbum, paste, remove, rename } from './actions.js';

function refusalFor(targets: readonly Tile[], { root }: State): string | undefined {
  if (targets.length === 0) return 'There is nothing under the cursor';
  return targets.some(({ path }) => path === root)
    ? 'This is the library itself: choose an album or a photo in it'
    : undefined;
}

const onTargets = (row: ActionRow): ActionRow => ({
  changes: true,
  refusal: (state) => refusalFor(targetsOf(state), state),
  ...row,
});

export const organising: Feature = {
  actions: group(
    'Organise',
    [inLibrary],
    [
      onTargets({ name: 'copy', keys: ['y'], help: 'Copy', run: copy }),
      onTargets({ name: 'cut', keys: ['x'], help: 'Cut', run: cut }),
      { name: 'paste', keys: ['p'], help: 'Paste into this album', changes: true, run: paste },
      {
        name: 'rename',
        keys: ['r'],
        help: 'Rename',
        changes: true,
        // It takes what is under the cursor, whatever is selected.
        refusal: (state) => refusalFor(targetsOf(selectNone(state)), state),
        run: rename,
      },
      {
        name: 'new-album',
        keys: ['a'],
        help: 'Make an album inside this one',
        changes: true,
        hint: { tree: 'new album' },
        spare: true,
        run: newAlbum,
      },
      onTargets({
        name: 'delete',
        keys: ['d', 'delete'],
        help: 'Move to the trash',
        hint: { grid: 'delete', viewer: 'delete' },
        spare: true,
        run: remove,
      }),
    ],
  ),
};
