import { basename, dirname, join } from 'node:path';
import { skipperFor } from '../../../library/scan/skip.js';
import { exists } from '../../../system/files/files.js';
import { nameKey, splitExtension } from '../../../system/files/names.js';
import { counted } from '../../../system/text/text.js';
import { askText } from '../../core/dialogs/ask.js';
import { lineWith } from '../../core/dialogs/typed-line.js';
import type { Browser } from '../../core/feature.js';
import { confirmAlbums, runChange, settleMilliseconds } from '../../photos/changes.js';
import { changeAside } from '../../photos/errands/run.js';
import { loaderOf } from '../../photos/loading/loader.js';
import { currentTile, hasAlbums, showsAlbum, targetsOf } from '../../photos/state/current.js';
import { selectNone } from '../../photos/state/selection.js';
import { type Tile, albumTree, selection } from '../../photos/state/slices.js';
import { setLeaving } from '../../photos/state/tiles.js';
import { followRename, goToAlbum } from '../../photos/state/tree.js';
import { describeTargets, trailTo } from '../../photos/wording.js';

const pathsOf = (tiles: readonly Tile[]): string[] => tiles.map(({ path }) => path);

/** A report counts an album as one. */
const nounFor = (targets: readonly Tile[]): string => (hasAlbums(targets) ? 'item' : 'photo');

const take =
  (verb: 'copy' | 'move') =>
  ({ store, keymap }: Browser): void => {
    const targets = targetsOf(store.state);
    store.setSlice(selection, {
      clipboard: { verb, tiles: new Map(targets.map((tile) => [tile.path, tile])) },
    });
    store.update(selectNone);
    store.say(`To ${verb} ${describeTargets(targets)}, go to an album and press ${keymap.keyOf('paste')}`);
  };

export const copy = take('copy');
export const cut = take('move');

export async function paste(browser: Browser): Promise<void> {
  const { store, keymap } = browser;
  const { clipboard } = selection.of(store.state);
  const { album } = albumTree.of(store.state);
  if (!clipboard || !showsAlbum(store.state, album)) {
    const first = `first copy with ${keymap.keyOf('copy')}, or cut with ${keymap.keyOf('cut')}`;
    store.say(clipboard ? 'Results are no album: go to one first' : `There is nothing to paste: ${first}`);
    return;
  }
  const targets = [...clipboard.tiles.values()];
  const moving = clipboard.verb === 'move';
  if (!(await confirmAlbums(store, moving ? 'Move' : 'Copy', targets))) return;
  store.setSlice(selection, { clipboard: undefined });
  const did = (done: string): string =>
    `${moving ? 'Moved' : 'Copied'} ${done} to ${trailTo(album, store.state.root)}`;
  const folder = hasAlbums(targets) ? album : loaderOf(browser).photoFolderOf(album);
  const pasting = runChange(
    browser,
    { doing: moving ? 'Moving' : 'Copying', did, noun: nounFor(targets) },
    async (task) => {
      const report = await changeAside(task, clipboard.verb, pathsOf(targets), folder);
      const [goal] = report.files[0]?.outputs ?? [];
      if (showsAlbum(store.state, album)) store.update((state) => goToAlbum(state, album, goal));
      return report;
    },
  );
  await store.holdKeys(pasting, settleMilliseconds);
}

const checkNameIn =
  ({ options }: Browser, folder: string, own = '') =>
  (text: string): string | undefined => {
    const name = text.trim();
    if (!name) return 'Give a name';
    if (name.includes('/')) return "A name can't hold a slash";
    if (skipperFor(options.settings)(name)) return 'That name would hide it';
    return nameKey(name) !== nameKey(own) && exists(join(folder, name))
      ? 'Something of that name is already there'
      : undefined;
  };

export async function rename(browser: Browser): Promise<void> {
  const { store } = browser;
  const tile = currentTile(store.state);
  if (!tile) return;
  const [folder, old] = [dirname(tile.path), basename(tile.path)];
  const line = tile.kind === 'album' ? lineWith(old) : lineWith(...splitExtension(old));
  const hint =
    tile.kind === 'album'
      ? `with its ${counted(tile.album.photos, 'photo')}`
      : 'its companions are renamed too';
  const name = (
    await askText(store, { label: 'Rename to', line, hint, check: checkNameIn(browser, folder, old) })
  )?.trim();
  if (!name || name === old) return;
  const renaming = runChange(
    browser,
    { doing: 'Renaming', did: () => `Renamed ${old} to ${name}` },
    async (task) => {
      const report = await changeAside(task, 'rename', tile.path, name);
      const [to] = report.files.find(({ status }) => status === 'done')?.outputs ?? [];
      if (to)
        store.update((state) =>
          followRename(state, tile.path, tile.kind === 'album' ? join(folder, name) : to),
        );
      return report;
    },
  );
  await store.holdKeys(renaming, settleMilliseconds);
}

export async function newAlbum(browser: Browser): Promise<void> {
  const { store } = browser;
  const { album } = albumTree.of(store.state);
  const field = {
    label: 'New album',
    line: lineWith(),
    hint: `inside ${basename(album)}`,
    check: checkNameIn(browser, album),
  };
  const name = (await askText(store, field))?.trim();
  if (!name) return;
  const path = join(album, name);
  const create = async (): Promise<void> => {
    const report = await runChange(
      browser,
      { doing: 'Making', did: () => `Made the album ${name}` },
      (task) => changeAside(task, 'createAlbum', path),
    );
    if (report?.change) await loaderOf(browser).reveal(path);
  };
  await store.holdKeys(create());
}

export async function remove(browser: Browser): Promise<void> {
  const { store } = browser;
  const targets = targetsOf(store.state);
  // Without a question to ask, the photos leave before the next key is read.
  if (hasAlbums(targets) && !(await confirmAlbums(store, 'Delete', targets))) return;
  store.update(selectNone);
  const did = (done: string): string => `Moved ${done} to the trash`;
  const paths = pathsOf(targets);
  store.update((state) => setLeaving(state, paths, true));
  const deleting = runChange(browser, { doing: 'Deleting', did, noun: nounFor(targets) }, (task) =>
    changeAside(task, 'delete', paths),
  );
  await (hasAlbums(targets) ? store.holdKeys(deleting, settleMilliseconds) : deleting);
  // Whatever could not be deleted comes back.
  store.update((state) => setLeaving(state, paths, false));
}
