// Ratings, tags, titles, captions and dates.
import { type Feature, group } from '../../core/feature.js';
import { inLibrary, onPhotos } from '../../photos/keys.js';
import { askDate, askTags, askWords, rate } from './actions.js';

const ratings = [0, 1, 2, 3, 4, 5].map((stars) =>
  onPhotos({
    name: `rate-${stars}`,
    keys: [String(stars)],
    help: stars === 0 ? 'Take the rating away' : `Rate ${'★'.repeat(stars)}`,
    hint: { grid: 'rate', viewer: 'rate' },
    spare: true,
    run: (browser) => rate(browser, stars),
  }),
);

export const labels: Feature = {
  actions: group(
    'Change',
    [inLibrary],
    [
      ...ratings,
      onPhotos({ name: 'tag', keys: ['t'], help: 'Add or remove tags', run: askTags }),
      onPhotos({
        name: 'caption',
        keys: ['c'],
        help: 'Write a caption',
        run: (browser) => askWords(browser, 'caption'),
      }),
      onPhotos({
        name: 'title',
        keys: ['C'],
        help: 'Write a title',
        run: (browser) => askWords(browser, 'title'),
      }),
      onPhotos({
        name: 'date',
        keys: ['D'],
        help: 'Set the date, or shift it for a wrong clock',
        run: askDate,
      }),
    ],
  ),
};
