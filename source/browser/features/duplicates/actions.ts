import prettyBytes from 'pretty-bytes';
import { differencesAmong } from '../../../library/duplicates/differences.js';
import type { Duplicates } from '../../../library/duplicates/find.js';
import { counted } from '../../../system/text/text.js';
import { confirm } from '../../core/dialogs/ask.js';
import type { Browser } from '../../core/feature.js';
import { dotted } from '../../core/painting/wording.js';
import { runChange, updateWhenFree } from '../../photos/changes.js';
import { AllTiles } from '../../photos/state/lazy-tiles.js';
import { type Tile, albumTree, tileList } from '../../photos/state/slices.js';
import { closeResults, showResults } from '../../photos/state/tiles.js';

/** Those in the album under the cursor. Undefined where there are none, which has then been said. */
async function duplicatesHere({ store, jobs }: Browser): Promise<Duplicates[] | undefined> {
  const { album } = albumTree.of(store.state);
  const groups = await jobs.run('Comparing', async (task) => {
    const [{ findDuplicates }, { select }] = await Promise.all([
      import('../../../library/duplicates/find.js'),
      import('../../../library/selection.js'),
    ]);
    return findDuplicates((await select([album], task)).photos, task);
  });
  if (groups?.length === 0) store.say('No two photos here are identical', 'good');
  return groups?.length ? groups : undefined;
}

const wastedBy = (groups: readonly Duplicates[]): string =>
  prettyBytes(groups.reduce((sum, { wasted }) => sum + wasted, 0));

export async function showDuplicates(browser: Browser): Promise<void> {
  const { store, keymap } = browser;
  const groups = await duplicatesHere(browser);
  if (!groups) return;
  const tiles = groups.flatMap(({ photos }, index) => {
    const differences = differencesAmong(photos);
    return photos.map((photo, at): Tile => ({
      kind: 'photo',
      path: photo.path,
      photo,
      note: `set ${index + 1}`,
      remark: differences[at]?.join(', '),
    }));
  });
  const offer = !store.state.readOnly && `${keymap.keyOf('merge-duplicates')} merges them`;
  const title = dotted('Duplicates', counted(groups.length, 'set'), `${wastedBy(groups)} to spare`, offer);
  await updateWhenFree(browser, (state) =>
    showResults(state, { kind: 'duplicates', title: () => title, tiles: AllTiles.of(tiles) }),
  );
}

export async function askToMerge(browser: Browser): Promise<void> {
  const { store } = browser;
  const groups = await store.holdKeys(duplicatesHere(browser));
  if (!groups) return;
  const spare = groups.reduce((sum, { photos }) => sum + photos.length - 1, 0);
  const sentences = [
    `Keep one photo of ${groups.length > 1 ? `each of the ${counted(groups.length, 'set')}` : 'the set'}, with all the set's companions, tags and captions and its best rating.`,
    `Move ${counted(spare, 'copy', 'copies')} (${wastedBy(groups)}) to the trash. This can be undone.`,
  ];
  if (!(await confirm(store, 'Merge duplicates?', sentences, 'merge'))) return;
  if (tileList.of(store.state).results?.kind === 'duplicates') store.update(closeResults);
  await runChange(
    browser,
    { doing: 'Merging', did: (what) => `Merged ${what}`, noun: 'duplicate' },
    async (task) =>
      (await import('../../../changes/merge/duplicates.js')).mergeDuplicates(groups, store.state.root, task),
  );
}
