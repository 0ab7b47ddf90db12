import { basename, dirname } from 'node:path';
import { reasonOf } from '../../system/errors.js';
import type { Browser } from '../browser.js';
import { pageWidth } from '../state/dialog.js';
import { helpLines } from '../views/help.js';
import { type Piece, wrapped } from '../views/pieces.js';
import { capitalised, shortPath } from '../views/wording.js';
import { editing, modeOf } from './action.js';
import { keyLabel } from './keymap.js';
import { perform } from './perform.js';
import { choose, confirm, showPage } from './questions.js';
import { refusalOf } from './refusal.js';

export async function quit({ store, jobs, end }: Browser): Promise<void> {
  const { view, results, job } = store.state;
  if (view === 'viewer' || results?.kind === 'import') {
    if (store.state.slideshow) store.dispatch({ type: 'back' });
    store.dispatch({ type: 'back' });
    return;
  }
  if (job) {
    const sentences = [`${job.stage} is still under way.`, 'What has been done so far will stay done.'];
    if (!(await confirm(store, 'Stop and quit?', sentences, 'quit'))) return;
    jobs.cancel();
  }
  end();
}

export function pick({ store, keymap, end }: Browser): void {
  if (!store.state.picking) {
    store.say(`${keymap.keyOf('zoom-in')} zooms in, and ${keymap.keyOf('back')} goes back`);
    return;
  }
  if (store.state.selected.size === 0) store.dispatch({ type: 'selectOne' });
  end();
}

export async function rescan({ store, feed }: Browser): Promise<void> {
  store.set({ unreadable: new Map() });
  await feed.rescan(true);
  if (!store.state.offline) store.say('The library is up to date', 'good');
}

export async function runByName(browser: Browser): Promise<void> {
  const { store, keymap } = browser;
  const mode = modeOf(store.state);
  const isEditing = editing.some((each) => each === mode);
  const options = keymap.actions
    .filter(({ modes, group }) => (isEditing ? modes.includes(mode) : group !== 'Editor'))
    // Few people come here to move the cursor.
    .sort((a, b) => Number(a.group === 'Move') - Number(b.group === 'Move'))
    .map((action) => ({
      action,
      label: action.name,
      detail: action.help,
      aside: keyLabel(action.keys[0] ?? ''),
      disabled: refusalOf(action, store.state) !== undefined,
    }));
  const chosen = await choose(store, 'Commands', options);
  if (chosen) perform(browser, chosen.action);
}

export function showHelp({ store, keymap, painter, options }: Browser): Promise<void> {
  const lines = helpLines(keymap.actions, modeOf(store.state), painter.choice, pageWidth(store.state.size));
  return showPage(store, `tintype ${options.version}, a photo organiser`, lines);
}

export async function showProblems({ store }: Browser): Promise<void> {
  const { problems, size } = store.state;
  const lines = problems.flatMap(({ path, ...problem }): Piece[][] => [
    path
      ? [
          [` ${basename(path)}`, 'strong'],
          [`  ${shortPath(dirname(path))}`, 'muted'],
        ]
      : [],
    ...wrapped(capitalised(reasonOf(problem)), pageWidth(size) - 3).map((line): Piece[] => [[`   ${line}`]]),
  ]);
  if (lines.length > 0) await showPage(store, 'Problems, newest first', lines);
  else store.say('Nothing has gone wrong', 'good');
}
