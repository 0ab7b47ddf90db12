// The last steps of an import: the album, and how the photos are filed in it.
import { join, resolve } from 'node:path';
import type { ImportOptions } from '../../../changes/import/import.js';
import { skipperFor } from '../../../library/scan/skip.js';
import { counted } from '../../../system/text/text.js';
import { choose, fillIn } from '../../core/dialogs/ask.js';
import { choiceField } from '../../core/dialogs/fields.js';
import type { Browser } from '../../core/feature.js';
import { albumTree, selection } from '../../photos/state/slices.js';
import { albumOptions, trailTo } from '../../photos/wording.js';

/** `Trips/Oslo` makes an album inside another. Undefined if the person backs out. */
async function askAlbum({ store, options }: Browser, photos: string): Promise<string | undefined> {
  const { root } = store.state;
  const { tree, album } = albumTree.of(store.state);
  const albums = tree ? albumOptions(tree) : [];
  const invent = (label: string) => {
    const names = label.split('/').map((name) => name.trim());
    const disabled = names.some(skipperFor(options.settings));
    const detail = disabled ? 'The tree would not show this name' : 'A new album';
    return { path: resolve(join(root, ...names)), label, detail, disabled };
  };
  const hereFirst = albums.sort((a, b) => Number(b.path === album) - Number(a.path === album));
  const chosen = await choose(store, `Import ${photos}: into which album?`, hereFirst, invent);
  if (chosen?.disabled) store.say(`${chosen.label} would be hidden: choose another name`);
  return chosen?.disabled ? undefined : chosen?.path;
}

/** `canMove` is false for what was fetched, which has no files to take away. */
export async function askTarget(browser: Browser, canMove: boolean): Promise<ImportOptions | undefined> {
  const { store } = browser;
  const photos = counted(selection.of(store.state).selected.size, 'photo');
  for (let into; (into = await askAlbum(browser, photos));) {
    const values = await fillIn(store, `Import ${photos} into ${trailTo(into, store.state.root)}`, 'import', {
      filing: choiceField(
        'File them',
        ['together', 'by date'],
        'By date makes YYYY/YYYY-MM-DD inside the album.',
      ),
      ...(canMove && {
        sources: choiceField(
          'Sources',
          ['keep', 'remove'],
          'A source goes only once its copy has been verified.',
        ),
      }),
    });
    if (values) return { into, byDate: values.filing === 'by date', move: values.sources === 'remove' };
  }
  return undefined;
}
