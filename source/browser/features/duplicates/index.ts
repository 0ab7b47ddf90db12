// Identical photos: finding them, and keeping one of each.
import { type Feature, group } from '../../core/feature.js';
import { inLibrary } from '../../photos/keys.js';
import { askToMerge, showDuplicates } from './actions.js';

export const duplicates: Feature = {
  actions: [
    ...group(
      'Organise',
      [inLibrary],
      [
        {
          name: 'merge-duplicates',
          keys: ['M'],
          help: 'Keep one of each set of identical photos, with all their labels',
          changes: true,
          run: askToMerge,
        },
      ],
    ),
    ...group(
      'Find',
      [inLibrary],
      [
        {
          name: 'duplicates',
          keys: [],
          help: 'Find identical photos in this album and below',
          run: showDuplicates,
        },
      ],
    ),
  ],
};
