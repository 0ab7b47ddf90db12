// The export dialog: choose a way out, fill in its form, and the engine does the rest.
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { isFolder, isWithin } from '../../system/files/files.js';
import type { Browser } from '../browser.js';
import { targetsOf } from '../state/current.js';
import { describeTargets, shortPath } from '../views/wording.js';
import { runOn } from './outcome.js';
import { choose } from './questions.js';
import { forEmail, toEncryptedZip, toFolder, toZip } from './ways/copies.js';
import { toDisc, toPrint } from './ways/devices.js';
import { toGallery, toServer } from './ways/web.js';

const ways = [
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
  const { root, results } = store.state;
  const targets = targetsOf(store.state);
  const what = describeTargets(targets);
  const way = await choose(store, `Export ${what}`, ways);
  if (!way) return;
  const whole = targets.length === 1 && targets[0]?.kind === 'album' ? targets[0].path : undefined;
  const album = whole ?? (results ? root : store.state.album);
  const name = results && !whole ? 'Photos' : basename(album);
  const plan = await way.ask({
    ...browser,
    album,
    title: `${way.label}: ${what}`,
    name,
    stem: shortPath(join(usualFolder(root), `${name} export`)),
  });
  if (!plan) return;
  store.dispatch({ type: 'selectNone' });
  const did = (done: string): string => `${plan.did} ${done} to ${shortPath(plan.to)}`;
  await runOn(browser, targets, { doing: 'Exporting', did }, (_, selection, task) =>
    plan.run(selection, task),
  );
}

export async function makeThumbnails(browser: Browser): Promise<void> {
  const targets = targetsOf(browser.store.state);
  await runOn(
    browser,
    targets,
    { doing: 'Making thumbnails', did: (what) => `Made thumbnails of ${what}` },
    async (_, selection, task) =>
      (await import('../../thumbnails/make.js')).makeThumbnails(selection, {}, task),
  );
}
