// Changes to photos themselves: turning, labelling and editing.
import { dateValue, shiftValue } from '../../metadata/dates/corrections.js';
import type { Browser } from '../browser.js';
import { hasAlbums, targetsOf } from '../state/current.js';
import { hasEdits } from '../state/editor.js';
import { lineWith } from '../state/line.js';
import { recipeOf } from '../state/recipe.js';
import type { Tile } from '../state/state.js';
import { describeTargets } from '../views/wording.js';
import { type Engine, type Words, runOn } from './outcome.js';
import { askText, confirm, confirmAlbums } from './questions.js';

type Work = Parameters<typeof runOn>[3];
type Labels = Parameters<Engine['setMetadata']>[1];

async function alter(
  browser: Browser,
  targets: Tile[],
  verb: string,
  words: Words,
  work: Work,
): Promise<void> {
  // Without a question to ask, the job joins the queue before the next key is read.
  if (hasAlbums(targets) && !(await confirmAlbums(browser.store, verb, targets))) return;
  await runOn(browser, targets, words, work);
}

const alteration =
  (verb: string, words: Words, work: Work) =>
  (browser: Browser): Promise<void> =>
    alter(browser, targetsOf(browser.store.state), verb, words, work);

const setting =
  (labels: Labels): Work =>
  (engine, selection, task) =>
    engine.setMetadata(selection, labels, task);

export const rotate = (by: 90 | 270) =>
  alteration('Rotate', { doing: 'Rotating', did: (what) => `Rotated ${what}` }, (engine, selection, task) =>
    engine.rotatePhotos(selection, { by }, task),
  );

export const flip = (way: 'horizontal' | 'vertical') =>
  alteration('Flip', { doing: 'Flipping', did: (what) => `Flipped ${what}` }, (engine, selection, task) =>
    engine.rotatePhotos(selection, { flip: way }, task),
  );

export const revert = alteration(
  'Revert',
  { doing: 'Reverting', did: (what) => `Reverted ${what}` },
  (engine, selection, task) => engine.revertPhotos(selection, task),
);

export function rate(rating: number): (browser: Browser) => Promise<void> {
  const did = (what: string): string =>
    rating > 0 ? `Rated ${what} ${'★'.repeat(rating)}` : `Took the rating from ${what}`;
  return alteration('Rate', { doing: 'Rating', did }, setting({ rating }));
}

/** A value of the photos, where they all have the same. */
function shared<T>(targets: readonly Tile[], read: (tile: Tile & { kind: 'photo' }) => T): T | undefined {
  const [first, ...others] = targets.map((tile) => (tile.kind === 'photo' ? read(tile) : undefined));
  return others.every((other) => other === first) ? first : undefined;
}

/** The prompt starts with the tags that all the photos have. One that is rubbed out, or follows a minus, is removed. */
export async function tag(browser: Browser): Promise<void> {
  const targets = targetsOf(browser.store.state);
  const [first = [], ...others] = targets.map((tile) => (tile.kind === 'photo' ? tile.photo.tags : []));
  // A tag with a comma in it, or a minus before it, would not be read back as it is.
  const before = first.filter((name) => !/^-|,/.test(name) && others.every((tags) => tags.includes(name)));
  const line = lineWith(before.map((name) => `${name}, `).join(''));
  const text = await askText(browser.store, {
    label: 'Tags',
    line,
    hint: 'commas between them; -name removes one',
  });
  if (text === undefined) return;
  const names = text
    .split(',')
    .map((name) => name.trim())
    .filter((name) => name && name !== '-');
  const added = names.filter((name) => !name.startsWith('-') && !before.includes(name));
  const struck = names.filter((name) => name.startsWith('-')).map((name) => name.slice(1).trim());
  const untag = [...before.filter((name) => !names.includes(name)), ...struck];
  if (added.length + untag.length === 0) return;
  await alter(
    browser,
    targets,
    'Tag',
    { doing: 'Tagging', did: (what) => `Tagged ${what}` },
    setting({ tag: added, untag }),
  );
}

export async function caption(browser: Browser): Promise<void> {
  const targets = targetsOf(browser.store.state);
  const before = shared(targets, ({ photo }) => photo.caption ?? '');
  const hint = `for ${describeTargets(targets)}`;
  const text = (await askText(browser.store, { label: 'Caption', line: lineWith(before), hint }))?.trim();
  if (text === undefined || text === before) return;
  await alter(
    browser,
    targets,
    'Caption',
    { doing: 'Captioning', did: (what) => `Captioned ${what}` },
    setting({ caption: text }),
  );
}

export async function setDate(browser: Browser): Promise<void> {
  const targets = targetsOf(browser.store.state);
  const read = (text: string): Labels | undefined => {
    const labels = /^\s*[+-]/.test(text) ? { shift: shiftValue.read(text) } : { date: dateValue.read(text) };
    return Object.values(labels)[0] === undefined ? undefined : labels;
  };
  const hint = 'a date such as 2019-06-01 14:30, or a shift such as -2h30m';
  const text = await askText(browser.store, {
    label: 'Date',
    line: lineWith(),
    hint,
    check: (typed) => (read(typed) ? undefined : `Give ${hint}`),
    doubt: (typed) => (read(typed)?.shift ? shiftValue : dateValue).doubt?.(typed),
  });
  const labels = text && read(text);
  if (labels)
    await alter(
      browser,
      targets,
      'Date',
      { doing: 'Dating', did: (what) => `Changed the date of ${what}` },
      setting(labels),
    );
}

export async function applyEdits(browser: Browser): Promise<void> {
  const { store } = browser;
  const { editor } = store.state;
  if (!editor) return;
  store.dispatch({ type: editor.cropping ? 'toggleCropping' : 'closeEditor' });
  if (editor.cropping || !hasEdits(editor)) return;
  await runOn(
    browser,
    [editor.photo],
    { doing: 'Editing', did: (what) => `Edited ${what}` },
    async (engine, selection, task) => {
      const report = await engine.editPhotos(selection, recipeOf(editor), task);
      // A format that can't be written gets an edited copy beside it, and that is the one to look at.
      const [copy] = report.files[0]?.outputs ?? [];
      const { album, results, tiles, cursor } = store.state;
      if (copy && !results && tiles[cursor]?.path === editor.photo.path)
        store.dispatch({ type: 'goToAlbum', album, goal: copy });
      return report;
    },
  );
}

export async function leaveEditor({ store }: Browser): Promise<void> {
  const { editor } = store.state;
  if (editor?.cropping) store.dispatch({ type: 'toggleCropping' });
  else if (
    !editor ||
    !hasEdits(editor) ||
    (await confirm(store, 'Leave the editor?', ['These edits have not been saved.'], 'leave'))
  ) {
    store.dispatch({ type: 'closeEditor' });
  }
}
