import { kindOf } from '../../../metadata/formats.js';
import { confirm } from '../../core/dialogs/ask.js';
import type { Browser } from '../../core/feature.js';
import type { State } from '../../core/state.js';
import { type ChangeWords, changePhotos, runOn } from '../../photos/changes.js';
import { changeAside } from '../../photos/errands/run.js';
import { needsOnePhoto } from '../../photos/refusals.js';
import { currentPhoto, isReadable } from '../../photos/state/current.js';
import { albumTree, tileList } from '../../photos/state/slices.js';
import { goToAlbum } from '../../photos/state/tree.js';
import { recipeOf } from './recipe.js';
import { closeEditor, editsOf, hasEdits, toggleCropping } from './state.js';

export function needsEditable(state: State): string | undefined {
  const photo = currentPhoto(state);
  if (photo && kindOf(photo.format) === 'clip') return "A clip can't be edited";
  if (photo && !(photo.width && isReadable(state, photo))) return "This photo can't be read";
  return needsOnePhoto(state);
}

export async function applyEdits(browser: Browser): Promise<void> {
  const { store } = browser;
  const edits = editsOf(store.state);
  if (!edits) return;
  store.update(edits.cropping ? toggleCropping : closeEditor);
  if (edits.cropping || !hasEdits(edits)) return;
  const words: ChangeWords = { doing: 'Editing', did: (what) => `Edited ${what}` };
  await runOn(browser, [edits.photo], words, async (photos, task) => {
    const { editPhotos } = await import('../../../changes/operations/edit.js');
    const report = await editPhotos(photos, recipeOf(edits), task);
    // A format that can't be written gets an edited copy beside it, and that is the one to look at.
    const [copy] = report.files[0]?.outputs ?? [];
    const { results, tiles, cursor } = tileList.of(store.state);
    if (copy && !results && tiles.at(cursor)?.path === edits.photo.path)
      store.update((state) => goToAlbum(state, albumTree.of(state).album, copy));
    return report;
  });
}

export async function leaveEditor({ store }: Browser): Promise<void> {
  const edits = editsOf(store.state);
  if (edits?.cropping) return store.update(toggleCropping);
  const unsaved = edits && hasEdits(edits);
  if (!unsaved || (await confirm(store, 'Leave the editor?', ['These edits have not been saved.'], 'leave')))
    store.update(closeEditor);
}

export const revert = (browser: Browser): Promise<void> =>
  changePhotos(
    browser,
    { verb: 'Revert', doing: 'Reverting', did: (what) => `Reverted ${what}` },
    (paths, task) => changeAside(task, 'revert', paths),
  );
