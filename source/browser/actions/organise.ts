// Albums and photos: copy, cut, paste, rename, make and delete.
import { basename, dirname, join } from 'node:path';
import { skipperFor } from '../../library/scan/skip.js';
import { exists } from '../../system/files/files.js';
import { nameKey, splitExtension } from '../../system/files/names.js';
import { counted } from '../../system/text/text.js';
import type { Browser } from '../browser.js';
import { currentTile, hasAlbums, targetsOf } from '../state/current.js';
import { lineWith } from '../state/line.js';
import type { Tile } from '../state/state.js';
import { describeTargets, trailTo } from '../views/wording.js';
import { runJob, settleMilliseconds } from './outcome.js';
import { askText, confirmAlbums } from './questions.js';

const pathsOf = (tiles: readonly Tile[]): string[] => tiles.map(({ path }) => path);

/** A report counts an album as one. */
const nounFor = (targets: readonly Tile[]): string => (hasAlbums(targets) ? 'item' : 'photo');

const take =
  (verb: 'copy' | 'move') =>
  ({ store, keymap }: Browser): void => {
    const targets = targetsOf(store.state);
    store.set({ clipboard: { verb, tiles: new Map(targets.map((tile) => [tile.path, tile])) } });
    store.dispatch({ type: 'selectNone' });
    store.say(`To ${verb} ${describeTargets(targets)}, go to an album and press ${keymap.keyOf('paste')}`);
  };

export const copy = take('copy');
export const cut = take('move');

export async function paste(browser: Browser): Promise<void> {
  const { store, keymap, feed } = browser;
  const { clipboard, album, results, root } = store.state;
  if (!clipboard || results) {
    const first = `first copy with ${keymap.keyOf('copy')}, or cut with ${keymap.keyOf('cut')}`;
    store.say(clipboard ? 'Results are no album: go to one first' : `There is nothing to paste: ${first}`);
    return;
  }
  const targets = [...clipboard.tiles.values()];
  const moving = clipboard.verb === 'move';
  if (!(await confirmAlbums(store, moving ? 'Move' : 'Copy', targets))) return;
  store.set({ clipboard: undefined });
  const did = (done: string): string => `${moving ? 'Moved' : 'Copied'} ${done} to ${trailTo(album, root)}`;
  const folder = hasAlbums(targets) ? album : feed.photoFolderOf(album);
  const pasting = runJob(
    browser,
    { doing: moving ? 'Moving' : 'Copying', did, noun: nounFor(targets) },
    async (engine, task) => {
      const report = await (moving ? engine.moveInto : engine.copyInto)(
        engine.selectWhole(pathsOf(targets), task),
        folder,
        task,
      );
      const [goal] = report.files[0]?.outputs ?? [];
      if (store.state.album === album && !store.state.results)
        store.dispatch({ type: 'goToAlbum', album, goal });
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
  const renaming = runJob(
    browser,
    { doing: 'Renaming', did: () => `Renamed ${old} to ${name}` },
    async (engine, task) => {
      const report = await engine.renamePath(tile.path, name, task);
      const [to] = report.files.find(({ status }) => status === 'done')?.outputs ?? [];
      if (to)
        store.dispatch({
          type: 'renamed',
          from: tile.path,
          to: tile.kind === 'album' ? join(folder, name) : to,
        });
      return report;
    },
  );
  await store.holdKeys(renaming, settleMilliseconds);
}

export async function newAlbum(browser: Browser): Promise<void> {
  const { store, feed } = browser;
  const { album } = store.state;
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
    const report = await runJob(
      browser,
      { doing: 'Making', did: () => `Made the album ${name}` },
      (engine, task) => engine.createAlbum(path, task),
    );
    if (report?.change) await feed.reveal(path);
  };
  await store.holdKeys(create());
}

export async function remove(browser: Browser): Promise<void> {
  const { store } = browser;
  const targets = targetsOf(store.state);
  // Without a question to ask, the photos leave before the next key is read.
  if (hasAlbums(targets) && !(await confirmAlbums(store, 'Delete', targets))) return;
  store.dispatch({ type: 'selectNone' });
  const did = (done: string): string => `Moved ${done} to the trash`;
  const paths = pathsOf(targets);
  store.dispatch({ type: 'setLeaving', paths, leaving: true });
  const deleting = runJob(browser, { doing: 'Deleting', did, noun: nounFor(targets) }, (engine, task) =>
    engine.deleteSelection(engine.selectWhole(paths, task), task),
  );
  await (hasAlbums(targets) ? store.holdKeys(deleting, settleMilliseconds) : deleting);
  // Whatever could not be deleted comes back.
  store.dispatch({ type: 'setLeaving', paths, leaving: false });
}
