// Making things from photos: copies, archives, galleries, prints, discs and thumbnails.
import { type Feature, group } from '../../core/feature.js';
import { inLibrary, onPhotos } from '../../photos/keys.js';
import { exportTargets, thumbnailTargets } from './actions.js';

export const exporting: Feature = {
  actions: group(
    'In and out',
    [inLibrary],
    [
      onPhotos({
        name: 'export',
        keys: ['e'],
        help: 'Export: folder, e-mail, zip, gallery, serve, print, disc',
        hint: { tree: 'export', grid: 'export' },
        run: exportTargets,
      }),
      onPhotos({
        name: 'thumbnails',
        keys: ['T'],
        help: "Make thumbnails in each album's thumbnails folder",
        run: thumbnailTargets,
      }),
    ],
  ),
};
