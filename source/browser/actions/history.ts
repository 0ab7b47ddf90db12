// Undo, redo, and the list of changes.
import type { PastChange } from '../../changes/operations/undo.js';
import type { Browser } from '../browser.js';
import { dotted } from '../views/pieces.js';
import { timeAgo } from '../views/wording.js';
import { runJob, settleMilliseconds } from './outcome.js';
import { choose, confirm } from './questions.js';

const wordsFor = {
  undo: { verb: 'Undo', doing: 'Undoing', did: 'Undone', opposite: 'redo' },
  redo: { verb: 'Redo', doing: 'Redoing', did: 'Redone', opposite: 'undo' },
} as const;

type Way = keyof typeof wordsFor;

async function reverse(browser: Browser, way: Way, { id, title }: PastChange): Promise<void> {
  const { store, feed } = browser;
  const { doing, did, opposite } = wordsFor[way];
  const reversing = runJob(
    browser,
    { doing, did: () => `${did}: ${title}`, opposite },
    async (engine, task) => {
      const report = await (way === 'undo' ? engine.undo(id, task) : engine.redo(task, id));
      // The cursor goes to what has come back, if that is in sight.
      const { path, outputs = [] } = report.files[0] ?? {};
      const [goal = path] = outputs;
      const { album, results } = store.state;
      if (goal && !results && feed.albumOf(goal) === album)
        store.dispatch({ type: 'goToAlbum', album, goal });
      return report;
    },
  );
  await store.holdKeys(reversing, settleMilliseconds);
}

async function takeStep(browser: Browser, way: Way, change: PastChange | undefined): Promise<void> {
  const { store, jobs } = browser;
  if (!change) return store.say(`There is nothing to ${way}`);
  const sentences = [
    change.title,
    `It was made ${timeAgo(change.time)}, and not in this run of the browser.`,
  ];
  const title = `${wordsFor[way].verb} an earlier change?`;
  if (jobs.changes.has(change.id) || (await confirm(store, title, sentences, way)))
    await reverse(browser, way, change);
}

/** Each step waits for the one before, or two keys in a row could both pick the same change. */
let lastStep: Promise<unknown> = Promise.resolve();

const step =
  (way: Way) =>
  (browser: Browser): Promise<void> => {
    // The change to take back may still be under way.
    const loaded = lastStep.then(() => browser.jobs.finished).then(() => import('./engine.js'));
    const taken = browser.store
      .holdKeys(loaded)
      .then(({ nextToUndo, nextToRedo }) =>
        takeStep(browser, way, way === 'undo' ? nextToUndo() : nextToRedo()),
      );
    lastStep = Promise.allSettled([taken]);
    return taken;
  };

export const undo = step('undo');
export const redo = step('redo');

export async function showHistory(browser: Browser): Promise<void> {
  const { store } = browser;
  const { history, changesOutOfReach } = await store.holdKeys(import('./engine.js'));
  const outOfReach = changesOutOfReach();
  const options = history().map((change) => ({
    change,
    label: change.title,
    detail: dotted(change.state !== 'done' && change.state, outOfReach.has(change.id) && 'out of reach'),
    aside: timeAgo(change.time),
  }));
  if (options.length === 0) {
    store.say('Nothing has been changed yet');
    return;
  }
  const { change } = (await choose(store, 'History: choose a change to undo or redo', options)) ?? {};
  if (!change) return;
  const way = change.state === 'undone' ? 'redo' : 'undo';
  if (await confirm(store, `${wordsFor[way].verb} this change?`, [change.title], way))
    await reverse(browser, way, change);
}
