// The export dialog: choose a destination, fill in its form, and the engine does the rest.
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { isFolder, isWithin } from '../../../system/files/files.js';
import { choose } from '../../core/dialogs/ask.js';
import type { Browser } from '../../core/feature.js';
import { shortPath } from '../../core/painting/wording.js';
import { runOn } from '../../photos/changes.js';
import { targetsOf } from '../../photos/state/current.js';
import { selectNone } from '../../photos/state/selection.js';
import { albumTree, tileList } from '../../photos/state/slices.js';
import { describeTargets } from '../../photos/wording.js';
import { forEmail, toEncryptedZip, toFolder, toZip } from './copies.js';
import { toDisc, toPrint } from './devices.js';
import { toGallery, toServer } from './web.js';

const destinations = [
  { label: 'Folder', detail: 'Copies that open anywhere, at any size', ask: toFolder },
  { label: 'E-mail', detail: 'A set that fits one 20 MB message', ask: forEmail },
  { label: 'Zip', detail: 'One archive', ask: toZip },
  { label: 'Encrypted zip', detail: 'One archive, locked by a passphrase', ask: toEncryptedZip },
  { label: 'Gallery', detail: 'A web site, for any server or none', ask: toGallery },
  { label: 'Serve', detail: 'The whole album in a web browser, live', ask: toServer },
  { label: 'Print', detail: 'A PDF, or straight to a printer', ask: toPrint },
  { label: 'Disc', detail: 'An ISO image, or straight to a drive', ask: toDisc },
];

/** Somewhere outside the library, where exports won't turn up as albums. */
function usualFolder(root: string): string {
  const folders = [process.cwd(), join(homedir(), 'Desktop'), homedir()];
  return folders.find((folder) => isFolder(folder) && !isWithin(folder, root)) ?? join(root, '..');
}

export async function exportTargets(browser: Browser): Promise<void> {
  const { store } = browser;
  const { root } = store.state;
  const { results } = tileList.of(store.state);
  const targets = targetsOf(store.state);
  const what = describeTargets(targets);
  const destination = await choose(store, `Export ${what}`, destinations);
  if (!destination) return;
  const whole = targets.length === 1 && targets[0]?.kind === 'album' ? targets[0].path : undefined;
  const album = whole ?? (results ? root : albumTree.of(store.state).album);
  const name = results && !whole ? 'Photos' : basename(album);
  const job = await destination.ask({
    ...browser,
    album,
    title: `${destination.label}: ${what}`,
    name,
    stem: shortPath(join(usualFolder(root), `${name} export`)),
  });
  if (!job) return;
  store.update(selectNone);
  const did = (done: string): string => `${job.did} ${done} to ${shortPath(job.to)}`;
  await runOn(browser, targets, { doing: 'Exporting', did }, job.run);
}

export async function thumbnailTargets(browser: Browser): Promise<void> {
  const targets = targetsOf(browser.store.state);
  await runOn(
    browser,
    targets,
    { doing: 'Making thumbnails', did: (what) => `Made thumbnails of ${what}` },
    async (photos, task) => (await import('../../../thumbnails/make.js')).makeThumbnails(photos, {}, task),
  );
}
