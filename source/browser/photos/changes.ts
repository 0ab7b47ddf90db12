// Running the engine from a key, and saying how it went.
import { basename } from 'node:path';
import prettyBytes from 'pretty-bytes';
import type { Selection } from '../../library/selection.js';
import type { Report, Task } from '../../system/task.js';
import { counted, grouped } from '../../system/text/text.js';
import { confirm } from '../core/dialogs/ask.js';
import type { Browser } from '../core/feature.js';
import { dotted } from '../core/painting/wording.js';
import { type State, type Update, isModal } from '../core/state.js';
import type { Store } from '../core/store.js';
import { loaderOf } from './loading/loader.js';
import { hasAlbums, targetsOf } from './state/current.js';
import { type Tile, tileList } from './state/slices.js';
import { describeTargets } from './wording.js';

export interface ChangeWords {
  /** For the progress line: "Rotating". */
  doing: string;
  /** For afterwards, given what it was done to: "Rotated 3 photos". */
  did: (what: string) => string;
  /** What is counted, where that is not photos. */
  noun?: string;
  /** The action that takes it back, where that is not undo. */
  opposite?: 'undo' | 'redo';
}

/** The next key is likely meant for what the screen shows after a change, so it waits this long for one to end. */
export const settleMilliseconds = 500;

function tell(
  { store, keymap, jobs }: Browser,
  { did, noun = 'photo', opposite = 'undo' }: ChangeWords,
  { change, files, trashed = [], largeTrash }: Report,
): void {
  const [done = [], skipped = [], failed = []] = ['done', 'skipped', 'failed'].map((status) =>
    files.filter((file) => file.status === status),
  );
  if (change) jobs.changes.add(change);
  const named = skipped.filter(({ mustBeNamed }) => mustBeNamed);
  const replaced = trashed.map(({ path, reason }) => ({
    path,
    reason: `the earlier one went to the trash (${reason})`,
  }));
  for (const { path, reason } of [...failed, ...named, ...replaced].slice(0, 500).reverse())
    store.log({ path, cause: reason ?? 'failed' });
  const first = failed[0] ?? done[0] ?? skipped[0];
  if (!first) {
    if (!store.state.message) store.say('There was nothing to do');
    return;
  }
  if (files.length === 1 && first.status !== 'done') {
    store.say(
      `${basename(first.path)}: ${first.reason ?? first.status}`,
      first.status === 'failed' ? 'bad' : 'plain',
    );
    return;
  }
  const reasons = new Set(skipped.map(({ reason }) => reason));
  const text = dotted(
    done.length > 0 && did(done.length === 1 ? basename(done[0]?.path ?? '') : counted(done.length, noun)),
    skipped.length > 0 &&
      `${grouped(skipped.length)} skipped${reasons.size === 1 ? `: ${skipped[0]?.reason ?? ''}` : ''}`,
    named.length > 0 && failed.length === 0 && `${keymap.keyOf('problems')} names them`,
    failed.length > 0 && `${grouped(failed.length)} failed, ${keymap.keyOf('problems')} says why`,
    trashed.length > 0 && `${counted(trashed.length, 'earlier file')} to the trash`,
    change && `${keymap.keyOf(opposite)} ${opposite}es`,
    largeTrash && `trash ${prettyBytes(largeTrash.bytes)}, ${keymap.keyOf('trash')} to empty it`,
  );
  store.say(text, failed.length > 0 ? 'bad' : 'good');
}

/** Runs a job in its turn, says how it went, and brings the screen up to date. */
export function runChange(
  browser: Browser,
  words: ChangeWords,
  work: (task: Task) => Promise<Report>,
): Promise<Report | undefined> {
  return browser.jobs.run(words.doing, async (task) => {
    let report: Report | undefined;
    try {
      report = await work(task);
    } finally {
      await loaderOf(browser).refresh(report?.files.flatMap(({ path, outputs }) => [path, ...outputs]) ?? []);
    }
    tell(browser, words, report);
    return report;
  });
}

type PhotoWork = (photos: Selection, task: Task) => Promise<Report>;

/** The same, on photos and albums. They are read when their turn comes, since an earlier job may change them. */
export const runOn = (
  browser: Browser,
  targets: Iterable<{ path: string }>,
  words: ChangeWords,
  work: PhotoWork,
): Promise<Report | undefined> => {
  const paths = Array.from(targets, ({ path }) => path);
  return runChange(browser, words, async (task) => {
    const { select } = await import('../../library/selection.js');
    return work(await select(paths, task), task);
  });
};

/** A change to a whole album asks first, with the count. */
export async function confirmAlbums(store: Store, verb: string, targets: readonly Tile[]): Promise<boolean> {
  if (!hasAlbums(targets)) return true;
  const sentences = [`${verb} ${describeTargets(targets)}.`, 'This can be undone.'];
  return confirm(store, `${verb} a whole album?`, sentences, verb.toLowerCase());
}

/** Changes the selection, or else what is under the cursor. `verb` is for the question, should one be needed. */
export async function changePhotos(
  browser: Browser,
  words: ChangeWords & { verb: string },
  work: (paths: string[], task: Task) => Promise<Report>,
  targets = targetsOf(browser.store.state),
): Promise<void> {
  // Without a question to ask, the job joins the queue before the next key is read.
  if (hasAlbums(targets) && !(await confirmAlbums(browser.store, words.verb, targets))) return;
  const paths = targets.map(({ path }) => path);
  await runChange(browser, words, (task) => work(paths, task));
}

const isFree = (state: State): boolean =>
  !state.dialog && !isModal(state) && !tileList.of(state).results?.outside;

/** For what a job has found. That takes a while, in which the person may have begun something else. */
export async function updateWhenFree(browser: Browser, update: Update): Promise<void> {
  const { store } = browser;
  while (!browser.ended && !isFree(store.state)) await store.until(isFree);
  store.update(update);
}
