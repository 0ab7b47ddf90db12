import type { PastChange } from '../../../changes/journal/history.js';
import { choose, confirm } from '../../core/dialogs/ask.js';
import type { Browser } from '../../core/feature.js';
import { dotted, timeAgo } from '../../core/painting/wording.js';
import { runChange, settleMilliseconds } from '../../photos/changes.js';
import { changeAside } from '../../photos/errands/run.js';
import { loaderOf } from '../../photos/loading/loader.js';
import { showsAlbum } from '../../photos/state/current.js';
import { tileList } from '../../photos/state/slices.js';
import { withTiles } from '../../photos/state/tiles.js';
import { goToAlbum } from '../../photos/state/tree.js';

const loadEngine = () => import('../../../changes/operations/undo.js');

const wordsFor = {
  undo: { verb: 'Undo', doing: 'Undoing', did: 'Undone', opposite: 'redo' },
  redo: { verb: 'Redo', doing: 'Redoing', did: 'Redone', opposite: 'undo' },
} as const;

type Direction = keyof typeof wordsFor;

async function reverse(browser: Browser, direction: Direction, { id, title }: PastChange): Promise<void> {
  const { store } = browser;
  const { doing, did, opposite } = wordsFor[direction];
  const reversing = runChange(browser, { doing, did: () => `${did}: ${title}`, opposite }, async (task) => {
    const report = await changeAside(task, direction, id);
    // The cursor goes to what has come back, if that is in sight.
    const { path, outputs = [] } = report.files[0] ?? {};
    const [goal = path] = outputs;
    const album = goal && loaderOf(browser).albumOf(goal);
    if (album && showsAlbum(store.state, album)) store.update((state) => goToAlbum(state, album, goal));
    else if (goal && (tileList.of(store.state).results?.tiles.placeOf(goal) ?? -1) >= 0)
      store.update((state) => withTiles(tileList.set(state, { goal })));
    return report;
  });
  await store.holdKeys(reversing, settleMilliseconds);
}

async function takeStep(
  browser: Browser,
  direction: Direction,
  change: PastChange | undefined,
): Promise<void> {
  const { store, jobs } = browser;
  if (!change) return store.say(`There is nothing to ${direction}`);
  const sentences = [
    change.title,
    `It was made ${timeAgo(change.time)}, and not in this run of the browser.`,
  ];
  const title = `${wordsFor[direction].verb} an earlier change?`;
  if (jobs.changes.has(change.id) || (await confirm(store, title, sentences, direction)))
    await reverse(browser, direction, change);
}

/** Each step waits for the one before, or two keys in a row could both pick the same change. */
let lastStep: Promise<unknown> = Promise.resolve();

const step =
  (direction: Direction) =>
  (browser: Browser): Promise<void> => {
    // The change to take back may still be under way.
    const loaded = lastStep.then(() => browser.jobs.finished).then(loadEngine);
    const taken = browser.store
      .holdKeys(loaded)
      .then(({ nextToUndo, nextToRedo }) =>
        takeStep(browser, direction, direction === 'undo' ? nextToUndo() : nextToRedo()),
      );
    lastStep = Promise.allSettled([taken]);
    return taken;
  };

export const undoLast = step('undo');
export const redoLast = step('redo');

export async function showHistory(browser: Browser): Promise<void> {
  const { store } = browser;
  const { history, changesOutOfReach } = await store.holdKeys(loadEngine());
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
  const direction = change.state === 'undone' ? 'redo' : 'undo';
  if (await confirm(store, `${wordsFor[direction].verb} this change?`, [change.title], direction))
    await reverse(browser, direction, change);
}
