import { knownPart, localTime, readDate } from '../../metadata/dates/wall-clock.js';
import { formatNames, formatOfName, kindOf } from '../../metadata/formats.js';
import { remembering } from '../../system/collections.js';
import { fold } from '../../system/text/text.js';
import { type Facet, states } from '../index/facets.js';
import type { Days } from '../index/summary.js';

/** It is given the texts that make up a photo's value of the field's facet. */
export interface Test {
  (texts: readonly string[]): boolean;
  /** No photo from any other day passes it. */
  days?: Days;
}

export interface QueryField {
  facet: Facet;
  /** Finishes the sentence "Give …". */
  expected: string;
  /** `undefined` where the value is no good. The value has no case or accents. */
  test: (value: string) => Test | undefined;
  /** Its values have an order, and so can follow `<` and `>`. */
  isOrdered?: true;
  /** The same with `*` for any letters. Only a field whose values are text has it, and these may hold a comma too. */
  pattern?: (value: string) => Test;
}

/** `a`, `a..b`, `a..` or `..b`, both ends included. */
function range<T>(value: string, read: (end: string) => T | undefined, widest: [T, T]): [T, T] | undefined {
  const [from = '', to = from, extra] = value.split('..');
  const [least, most] = [from ? read(from) : widest[0], to ? read(to) : widest[1]];
  return least === undefined || most === undefined || extra !== undefined || !(from || to)
    ? undefined
    : [least, most];
}

const today = (): string => localTime(Date.now()).slice(0, 10);

function datePart(text: string): string | undefined {
  const date = /^\d{4}(-\d\d?){0,2}$/.test(text) ? readDate(text) : undefined;
  return text === 'today' ? today() : date && knownPart(date);
}

const dayPart = (text: string): string | undefined =>
  text === 'today'
    ? today().slice(5)
    : /^\d\d?-\d\d?$/.test(text)
      ? readDate(`2000-${text}`)?.taken.slice(5, 10)
      : undefined;

/** Folding is slow, and a library has few cameras and tags. */
const remembered = (test: (folded: string) => boolean): ((text: string) => boolean) =>
  remembering((text) => test(fold(text)));

/** `*` stands for any letters, and the whole text must fit. Each piece is sought once, so no pattern is slow. */
export function wildcardTest(pattern: string): (text: string) => boolean {
  const [first = '', ...rest] = pattern.split('*');
  const last = rest.pop();
  if (last === undefined) return (text) => text === first;
  return (text) => {
    let at = text.startsWith(first) ? first.length : -1;
    for (const piece of rest) {
      const found = at < 0 ? -1 : text.indexOf(piece, at);
      at = found < 0 ? -1 : found + piece.length;
    }
    return at >= 0 && at <= text.length - last.length && text.endsWith(last);
  };
}

function cameraTest(value: string, has: (name: string, word: string) => boolean): Test {
  const words = value.split(/\s+/).map((word) => remembered((name) => has(name, word)));
  return (names) => words.every((isIn) => names.some(isIn));
}

function wholeTest(isWanted: (folded: string) => boolean): Test {
  const isIt = remembered(isWanted);
  return (texts) => texts.some(isIt);
}

/** A whole name, or whole words of it: `anna` finds Anna Smith, and not Hannah. */
function personTest(isWanted: (folded: string) => boolean): Test {
  const isThem = remembered((name) => {
    const words = name.split(/\s+/).slice(0, 12);
    return words.some((_, from) =>
      words.some((__, to) => to >= from && isWanted(words.slice(from, to + 1).join(' '))),
    );
  });
  return (people) => people.some(isThem);
}

const textField = (
  facet: Facet,
  expected: string,
  testFor: (isWanted: (folded: string) => boolean) => Test,
): QueryField => ({
  facet,
  expected,
  test: (value) => testFor((text) => text === value),
  pattern: (value) => testFor(wildcardTest(value)),
});

const otherNames = new Map([
  ['video', 'clip'],
  ['movie', 'clip'],
  ['image', 'picture'],
  ['favorite', 'favourite'],
]);

export const fields = new Map<string, QueryField>(
  Object.entries<QueryField>({
    date: {
      facet: 'date',
      isOrdered: true,
      expected: 'a date or a range, such as 2019, 2019-06-01 or 2019-06..2019-08',
      test(value) {
        const [from, to] = range(value, datePart, ['0', '9']) ?? [];
        if (!from || !to || from > `${to}~`) return undefined;
        const end = `${to}~`;
        const days: Days = [from, end];
        return Object.assign(([day = '']: readonly string[]) => day >= from && day < end, { days });
      },
    },
    day: {
      facet: 'date',
      isOrdered: true,
      expected: 'a month and day, such as 12-24 or 12-24..01-06, or today',
      test(value) {
        const [from, to] = range(value, dayPart, ['01-01', '12-31']) ?? [];
        if (!from || !to) return undefined;
        return ([date = '', precision = 'day']) => {
          const day = date.slice(5);
          return precision === 'day' && (from <= to ? day >= from && day <= to : day >= from || day <= to);
        };
      },
    },
    camera: {
      facet: 'camera',
      expected: 'part of a make or model, such as nikon',
      test: (value) => cameraTest(value, (name, word) => name.includes(word)),
      pattern: (value) => cameraTest(value, (name, word) => name !== '' && wildcardTest(`*${word}*`)(name)),
    },
    tag: textField('tags', 'a tag', wholeTest),
    person: textField('people', 'a name', personTest),
    label: textField('label', 'a colour, such as red', wholeTest),
    rating: {
      facet: 'rating',
      isOrdered: true,
      expected: 'a rating from 0 to 5 or a range, such as 4.. or 2..3',
      test(value) {
        const [least, most] =
          range(value, (end) => (/^([0-5]|-1)$/.test(end) ? Number(end) : undefined), [-1, 5]) ?? [];
        if (least === undefined || most === undefined || least > most) return undefined;
        return ([rating]) => Number(rating) >= least && Number(rating) <= most;
      },
    },
    type: {
      facet: 'formats',
      expected: `picture, raw, clip, or one of ${formatNames.join(', ')}`,
      test(value) {
        const name = otherNames.get(value) ?? formatOfName(`a.${value}`) ?? value;
        const wanted = formatNames.filter((format) => format === name || kindOf(format) === name);
        if (wanted.length === 0) return undefined;
        const isWanted = (format: string | undefined): boolean => wanted.some((one) => one === format);
        // A JPEG with its RAW beside it is a RAW photo too, but a Live Photo is not a clip.
        const inCompanions = wanted.some((format) => kindOf(format) !== 'clip');
        return (formats) => (inCompanions ? formats.some(isWanted) : isWanted(formats[0]));
      },
    },
    is: {
      facet: 'states',
      expected: `one of ${Object.keys(states).join(', ')}`,
      test(value) {
        const state = otherNames.get(value) ?? value;
        return Object.hasOwn(states, state) ? (names) => names.includes(state) : undefined;
      },
    },
  }),
);
