// Turning and mirroring photos, without loss.
import type { Rotation } from '../../../changes/operations/rotate.js';
import { type Browser, type Feature, group } from '../../core/feature.js';
import { type ChangeWords, changePhotos } from '../../photos/changes.js';
import { changeAside } from '../../photos/errands/run.js';
import { inLibrary, onPhotos } from '../../photos/keys.js';

const turning =
  (words: ChangeWords & { verb: string }, rotation: Rotation) =>
  (browser: Browser): Promise<void> =>
    changePhotos(browser, words, (paths, task) => changeAside(task, 'rotate', paths, rotation));

const rotate = (by: 90 | 270) =>
  turning({ verb: 'Rotate', doing: 'Rotating', did: (what) => `Rotated ${what}` }, { by });

const mirror = (flip: 'horizontal' | 'vertical') =>
  turning({ verb: 'Flip', doing: 'Flipping', did: (what) => `Flipped ${what}` }, { flip });

export const rotating: Feature = {
  actions: group(
    'Change',
    [inLibrary],
    [
      onPhotos({
        name: 'rotate-right',
        keys: [']', '>'],
        help: 'Rotate clockwise, losing nothing',
        hint: { grid: 'rotate', viewer: 'rotate' },
        run: rotate(90),
      }),
      onPhotos({ name: 'rotate-left', keys: ['[', '<'], help: 'Rotate anticlockwise', run: rotate(270) }),
      onPhotos({
        name: 'flip-horizontal',
        keys: [],
        help: 'Mirror left and right',
        run: mirror('horizontal'),
      }),
      onPhotos({ name: 'flip-vertical', keys: [], help: 'Mirror top and bottom', run: mirror('vertical') }),
    ],
  ),
};
