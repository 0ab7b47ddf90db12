import { relative, sep } from 'node:path';
import prettyBytes from 'pretty-bytes';
import type { Trashed } from '../../../changes/trash/contents.js';
import { counted } from '../../../system/text/text.js';
import { choose, confirm } from '../../core/dialogs/ask.js';
import type { Option } from '../../core/dialogs/dialog.js';
import type { Browser } from '../../core/feature.js';
import { dotted, timeAgo } from '../../core/painting/wording.js';
import { runChange } from '../../photos/changes.js';
import { loaderOf } from '../../photos/loading/loader.js';

interface Listing {
  engine: typeof import('./engine.js');
  trash: Trashed[];
}

/** Undefined where there is nothing in it, which has then been said. */
async function readTrash({ store, jobs }: Browser): Promise<Listing | undefined> {
  const listing = await store.holdKeys(
    jobs.run('Reading the trash', async (task) => {
      const engine = await import('./engine.js');
      return { engine, trash: engine.trashOf(store.state.root, task) };
    }),
  );
  if (listing?.trash.length !== 0) return listing;
  store.say('The trash is empty');
  return undefined;
}

async function destroy(browser: Browser, { engine, trash }: Listing): Promise<void> {
  const summary = engine.summaryOf(trash);
  const sentences = [
    `Destroy ${summary}.`,
    "This can't be undone, nor then can the changes that put them there.",
  ];
  if (!(await confirm(browser.store, 'Empty the trash?', sentences, 'destroy', true))) return;
  const did = (done: string): string => `Emptied the trash of ${done}`;
  await runChange(browser, { doing: 'Emptying', did, noun: 'item' }, (task) =>
    engine.emptyTrash(trash, task),
  );
}

async function putBack(browser: Browser, { engine }: Listing, { path }: Trashed): Promise<void> {
  const report = await runChange(
    browser,
    { doing: 'Restoring', did: (what) => `Restored ${what}`, noun: 'item' },
    (task) => engine.restore([path], browser.store.state.root, task),
  );
  const [restored] = report?.files[0]?.outputs ?? [];
  if (restored) await loaderOf(browser).reveal(restored);
}

export async function showTrash(browser: Browser): Promise<void> {
  const { store } = browser;
  const listing = await readTrash(browser);
  if (!listing) return;
  const { engine, trash } = listing;
  // Restoring goes by path, and so takes the newest of those that share one.
  const seen = new Set<string>();
  const options: (Option & { item?: Trashed })[] = engine
    .withoutThumbnails(trash)
    .filter((item) => !engine.isVersion(item) && !seen.has(item.path) && seen.add(item.path))
    .map((item) => ({
      item,
      label: relative(store.state.root, item.path) + (item.isAlbum ? sep : ''),
      detail: dotted(prettyBytes(item.bytes), item.files.length > 1 && counted(item.files.length, 'file')),
      aside: timeAgo(item.time),
    }));
  options.push({ label: 'Empty the trash…', detail: engine.summaryOf(trash) });
  const chosen = await choose(store, 'Trash: choose what to put back', options);
  if (chosen)
    await (chosen.item ? store.holdKeys(putBack(browser, listing, chosen.item)) : destroy(browser, listing));
}

export async function askToEmpty(browser: Browser): Promise<void> {
  const listing = await readTrash(browser);
  if (listing) await destroy(browser, listing);
}
