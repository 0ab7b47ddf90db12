import type { Labelling } from '../../../changes/operations/set.js';
import { dateValue, shiftValue } from '../../../metadata/dates/corrections.js';
import { tagKey } from '../../../metadata/facts/tags.js';
import { askText } from '../../core/dialogs/ask.js';
import { lineWith } from '../../core/dialogs/typed-line.js';
import type { Browser } from '../../core/feature.js';
import { type ChangeWords, changePhotos } from '../../photos/changes.js';
import { changeAside } from '../../photos/errands/run.js';
import { targetsOf } from '../../photos/state/current.js';
import type { Tile } from '../../photos/state/slices.js';
import { describeTargets } from '../../photos/wording.js';

const setLabels = (
  browser: Browser,
  words: ChangeWords & { verb: string },
  labels: Labelling,
  targets?: Tile[],
): Promise<void> =>
  changePhotos(browser, words, (paths, task) => changeAside(task, 'set', paths, labels), targets);

export function rate(browser: Browser, rating: number): Promise<void> {
  const did = (what: string): string =>
    rating > 0 ? `Rated ${what} ${'★'.repeat(rating)}` : `Took the rating from ${what}`;
  return setLabels(browser, { verb: 'Rate', doing: 'Rating', did }, { rating });
}

/** A value of the photos, where they all have the same. */
function shared<T>(targets: readonly Tile[], read: (tile: Tile & { kind: 'photo' }) => T): T | undefined {
  const [first, ...others] = targets.map((tile) => (tile.kind === 'photo' ? read(tile) : undefined));
  return others.every((other) => other === first) ? first : undefined;
}

/** Commas part them, but for those within a tag that is named after a minus. */
function namesIn(text: string, tags: readonly string[]): string[] {
  const piecesOf = (some: string): string[] => some.split(',').map((piece) => piece.trim());
  const keyOf = (pieces: readonly string[]): string => tagKey(pieces.join(',').replace(/^- */, '-'));
  const pieces = piecesOf(text);
  const names: string[] = [];
  while (pieces.length > 0) {
    const whole = tags
      .filter((tag) => keyOf(pieces.slice(0, piecesOf(tag).length)) === keyOf(piecesOf(`-${tag}`)))
      .sort((a, b) => b.length - a.length)[0];
    const [piece = ''] = pieces.splice(0, piecesOf(whole ?? '').length);
    names.push(whole ? `-${whole}` : piece);
  }
  return names.filter((name) => name && name !== '-');
}

/** The prompt starts with the tags that all the photos have. One that is rubbed out, or follows a minus, is removed. */
export async function askTags(browser: Browser): Promise<void> {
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
  const names = namesIn(text, [...new Set([first, ...others].flat())]);
  const added = names.filter((name) => !name.startsWith('-') && !before.includes(name));
  const struck = names.filter((name) => name.startsWith('-')).map((name) => name.slice(1).trim());
  const untag = [...before.filter((name) => !names.includes(name)), ...struck];
  if (added.length + untag.length === 0) return;
  await setLabels(
    browser,
    { verb: 'Tag', doing: 'Tagging', did: (what) => `Tagged ${what}` },
    { tag: added, untag },
    targets,
  );
}

const textWords = {
  title: { verb: 'Title', doing: 'Titling', did: (what: string) => `Titled ${what}` },
  caption: { verb: 'Caption', doing: 'Captioning', did: (what: string) => `Captioned ${what}` },
};

export async function askWords(browser: Browser, name: keyof typeof textWords): Promise<void> {
  const targets = targetsOf(browser.store.state);
  const before = shared(targets, ({ photo }) => photo[name] ?? '');
  const prompt = {
    label: textWords[name].verb,
    line: lineWith(before),
    hint: `for ${describeTargets(targets)}`,
  };
  const text = (await askText(browser.store, prompt))?.trim();
  if (text === undefined || text === before) return;
  await setLabels(browser, textWords[name], { [name]: text }, targets);
}

export async function askDate(browser: Browser): Promise<void> {
  const targets = targetsOf(browser.store.state);
  const read = (text: string): Labelling | undefined => {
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
    await setLabels(
      browser,
      { verb: 'Date', doing: 'Dating', did: (what) => `Changed the date of ${what}` },
      labels,
      targets,
    );
}
