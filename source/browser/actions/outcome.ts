// Running the engine from a key, and saying how it went.
import { basename } from 'node:path';
import prettyBytes from 'pretty-bytes';
import type { Selection } from '../../library/selection.js';
import type { Report, Task } from '../../system/task.js';
import { counted, grouped } from '../../system/text/text.js';
import type { Browser } from '../browser.js';
import { measureTrash } from '../feed/trash-size.js';
import { dotted } from '../views/pieces.js';

export type Engine = typeof import('./engine.js');

export interface Words {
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
  { did, noun = 'photo', opposite = 'undo' }: Words,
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
    store.dispatch({ type: 'logProblem', problem: { path, cause: reason ?? 'failed' } });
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
export function runJob(
  browser: Browser,
  words: Words,
  work: (engine: Engine, task: Task) => Promise<Report>,
): Promise<Report | undefined> {
  return browser.jobs.run(words.doing, async (task) => {
    let report: Report | undefined;
    try {
      report = await work(await import('./engine.js'), task);
    } finally {
      await browser.feed.refresh(report?.files.flatMap(({ path, outputs }) => [path, ...outputs]) ?? []);
    }
    tell(browser, words, report);
    void measureTrash(browser.store);
    return report;
  });
}

/** The same, on photos and albums. They are read when their turn comes, since an earlier job may change them. */
export const runOn = (
  browser: Browser,
  targets: Iterable<{ path: string }>,
  words: Words,
  work: (engine: Engine, selection: Selection, task: Task) => Promise<Report>,
): Promise<Report | undefined> => {
  const paths = Array.from(targets, ({ path }) => path);
  return runJob(browser, words, async (engine, task) => work(engine, await engine.select(paths, task), task));
};
