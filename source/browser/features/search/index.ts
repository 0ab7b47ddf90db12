// Finding photos as you type, and albums by name.
import { type Feature, group } from '../../core/feature.js';
import { inLibrary } from '../../photos/keys.js';
import { askQuery, askWhichAlbum } from './actions.js';

export const search: Feature = {
  actions: group(
    'Find',
    [inLibrary],
    [
      {
        name: 'search',
        keys: ['/'],
        help: 'Search as you type',
        hint: { tree: 'search', grid: 'search' },
        run: askQuery,
      },
      { name: 'go-to-album', keys: ['g t'], help: 'Go to an album by name', run: askWhichAlbum },
    ],
  ),
  help: {
    title: 'Searches',
    rows: [
      ['beach kids', 'Every word, in names, titles, captions and tags'],
      ['date:2019..2021', 'Also date:2019-06, day:12-24, day:today'],
      ['rating:4..', 'Also tag:kids, camera:nikon, type:raw, is:undated'],
      ['not:/^IMG_/', 'not: negates a term; slashes hold a pattern'],
    ],
  },
};
