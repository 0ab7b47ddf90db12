import type { Origin } from '../../../changes/import/fetch.js';
import type { ImportOptions } from '../../../changes/import/import.js';
import { type Photo, filesOf } from '../../../library/photo.js';
import type { FileResult, Task } from '../../../system/task.js';
import { askText } from '../../core/dialogs/ask.js';
import { lineWith } from '../../core/dialogs/typed-line.js';
import type { Browser } from '../../core/feature.js';
import { runChange, updateWhenFree } from '../../photos/changes.js';
import { loaderOf } from '../../photos/loading/loader.js';
import { endRange } from '../../photos/state/selection.js';
import { selection } from '../../photos/state/slices.js';
import { trailTo } from '../../photos/wording.js';
import { askOrigin } from './source.js';
import { type Found, closeOffer, foundOf, offer } from './state.js';
import { askTarget } from './target.js';

async function lookAt({ store }: Browser, origin: Origin, scratch: string, task: Task): Promise<Found> {
  const { findCandidates, fetchSource, importPhotos, nameIn } = await import('./engine.js');
  const passphrase = async (): Promise<string> => {
    const field = { label: 'Passphrase', line: lineWith(), secret: true, hint: 'the archive is locked' };
    const text = await askText(store, field);
    if (text === undefined) throw new DOMException('No passphrase was given', 'AbortError');
    return text;
  };
  const found = await findCandidates([await fetchSource(origin, scratch, task, { passphrase })], task);
  const { files } = await importPhotos(found, { into: store.state.root }, { ...task, dryRun: true });
  const skipped = new Set(files.flatMap(({ path, status }) => (status === 'skipped' ? path : [])));
  const duplicates = found.candidates.flatMap(({ photo, source }) =>
    filesOf(photo).every((file) => skipped.has(nameIn(source, file))) ? photo : [],
  );
  return { ...found, duplicates: new Set(duplicates) };
}

export async function startImport(browser: Browser): Promise<void> {
  const { store, jobs } = browser;
  const origin = await askOrigin(store);
  if (!origin) return;
  await jobs.withScratch(async (scratch) => {
    const found = await jobs.run('Looking', (task) => lookAt(browser, origin, scratch, task));
    if (!found) return;
    const failures = found.rest.filter(({ status }) => status === 'failed');
    for (const { path, reason } of failures) store.complain({ path, cause: reason ?? 'failed' });
    if (found.candidates.length === 0) {
      if (failures.length === 0) store.say('There are no photos there');
      return;
    }
    await updateWhenFree(browser, (state) => offer(state, found));
    // What was fetched must stay until the person has backed out, or the job that copies it has ended.
    await store.until((state) => foundOf(state) !== found);
    await jobs.finished;
  });
}

async function copyTicked(browser: Browser, found: Found, target: ImportOptions): Promise<void> {
  const { store } = browser;
  const loader = loaderOf(browser);
  const { selected } = selection.of(store.state);
  store.update(closeOffer);
  const chosen = ({ path }: Photo): boolean => selected.has(path);
  const makesAlbums = target.byDate === true || found.candidates.some(({ subfolder }) => subfolder);
  const into = makesAlbums ? target.into : loader.photoFolderOf(target.into);
  const did = (what: string): string => `Imported ${what} into ${trailTo(target.into, store.state.root)}`;
  const report = await runChange(browser, { doing: 'Importing', did }, async (task) => {
    const { importPhotos, nameIn } = await import('./engine.js');
    const { files, ...outcome } = await importPhotos(found, { ...target, into, chosen }, task);
    const asked = new Set(
      found.candidates.flatMap(({ photo, source }) => (chosen(photo) ? nameIn(source, photo.path) : [])),
    );
    const matters = ({ path, status, mustBeNamed }: FileResult): boolean =>
      asked.has(path) || status === 'failed' || mustBeNamed === true;
    return { ...outcome, files: files.filter(matters) };
  });
  const [first] = report?.files.find(({ status }) => status === 'done')?.outputs ?? [];
  if (first) await loader.reveal(first);
}

export async function importTicked(browser: Browser): Promise<void> {
  const { store } = browser;
  const found = foundOf(store.state);
  if (!found) return;
  store.update(endRange);
  const target = await askTarget(
    browser,
    found.candidates.some(({ source }) => !source.nameOf),
  );
  if (target) await copyTicked(browser, found, target);
}
