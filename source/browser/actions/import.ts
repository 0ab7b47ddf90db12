// The import wizard: choose the source, untick photos, choose or create the album, confirm.
import type { Candidates } from '../../changes/import/candidates.js';
import type { Origin } from '../../changes/import/fetch.js';
import type { ImportOptions } from '../../changes/import/import.js';
import type { Photo } from '../../library/photo.js';
import type { FileResult, Task } from '../../system/task.js';
import { counted, grouped } from '../../system/text/text.js';
import type { Browser } from '../browser.js';
import { lineWith } from '../state/line.js';
import type { State, Tile } from '../state/state.js';
import { dotted } from '../views/pieces.js';
import { trailTo } from '../views/wording.js';
import { askOrigin } from './import-source.js';
import { askTarget } from './import-target.js';
import { runJob } from './outcome.js';
import { askText } from './questions.js';

interface Survey extends Candidates {
  /** The photos that would bring the library nothing. */
  held: Set<Photo>;
}

async function survey({ store }: Browser, origin: Origin, scratch: string, task: Task): Promise<Survey> {
  const { findCandidates, fetchSource, filesOf, importPhotos, nameIn } = await import('./engine.js');
  const passphrase = async (): Promise<string> => {
    const field = { label: 'Passphrase', line: lineWith(), secret: true, hint: 'the archive is locked' };
    const text = await askText(store, field);
    if (text === undefined) throw new DOMException('No passphrase was given', 'AbortError');
    return text;
  };
  const found = await findCandidates([await fetchSource(origin, scratch, task, { passphrase })], task);
  const { files } = await importPhotos(found, { into: store.state.root }, { ...task, dryRun: true });
  const skipped = new Set(files.flatMap(({ path, status }) => (status === 'skipped' ? path : [])));
  const held = found.candidates.flatMap(({ photo, source }) =>
    filesOf(photo).every((file) => skipped.has(nameIn(source, file))) ? photo : [],
  );
  return { ...found, held: new Set(held) };
}

function offer({ store }: Browser, { candidates, rest, held }: Survey): Tile[] {
  const tiles = candidates.map(({ photo }): Tile => ({
    kind: 'photo',
    path: photo.path,
    photo,
    note: held.has(photo) ? 'duplicate' : undefined,
  }));
  const unreadable = rest.filter(({ status }) => status === 'failed').length;
  const title = dotted(
    'Import',
    `${grouped(candidates.length - held.size)} new`,
    held.size > 0 && counted(held.size, 'duplicate'),
    unreadable > 0 && `${grouped(unreadable)} unreadable`,
  );
  const ticked = tiles.filter((tile) => tile.kind === 'photo' && !held.has(tile.photo));
  store.dispatch({ type: 'offer', results: { kind: 'import', title, tiles }, ticked });
  return tiles;
}

async function bringIn(browser: Browser, found: Survey, target: ImportOptions): Promise<void> {
  const { store, feed } = browser;
  const { selected, root } = store.state;
  store.dispatch({ type: 'selectNone' });
  store.dispatch({ type: 'receiveResults' });
  const chosen = ({ path }: Photo): boolean => selected.has(path);
  const makesAlbums = target.byDate === true || found.candidates.some(({ subfolder }) => subfolder);
  const into = makesAlbums ? target.into : feed.photoFolderOf(target.into);
  const did = (what: string): string => `Imported ${what} into ${trailTo(target.into, root)}`;
  const report = await runJob(browser, { doing: 'Importing', did }, async (engine, task) => {
    const { files, ...outcome } = await engine.importPhotos(found, { ...target, into, chosen }, task);
    const asked = new Set(
      found.candidates.flatMap(({ photo, source }) =>
        chosen(photo) ? engine.nameIn(source, photo.path) : [],
      ),
    );
    const matters = ({ path, status, mustBeNamed }: FileResult): boolean =>
      asked.has(path) || status === 'failed' || mustBeNamed === true;
    return { ...outcome, files: files.filter(matters) };
  });
  const [first] = report?.files.find(({ status }) => status === 'done')?.outputs ?? [];
  if (first) await feed.reveal(first);
}

export async function startImport(browser: Browser): Promise<void> {
  const { store, jobs } = browser;
  const origin = await askOrigin(store);
  if (!origin) return;
  await jobs.withScratch(async (scratch) => {
    const found = await jobs.run('Looking', (task) => survey(browser, origin, scratch, task));
    if (!found) return;
    const failures = found.rest.filter(({ status }) => status === 'failed');
    for (const { path, reason } of failures) store.complain({ path, cause: reason ?? 'failed' });
    if (found.candidates.length === 0) {
      if (failures.length === 0) store.say('There are no photos there');
      return;
    }
    // Looking takes a while, in which the person may have begun something else.
    await store.until(({ dialog, editor }) => !dialog && !editor);
    const tiles = offer(browser, found);
    const isOver = ({ results }: State): boolean => browser.ended || results?.tiles !== tiles;
    const canMove = found.candidates.some(({ source }) => !source.nameOf);
    for (;;) {
      await store.until((state) => isOver(state) || state.results?.chosen === true);
      if (isOver(store.state)) return;
      const target = await askTarget(browser, canMove);
      if (target) return bringIn(browser, found, target);
      store.dispatch({ type: 'setChosen', chosen: false });
    }
  });
}
