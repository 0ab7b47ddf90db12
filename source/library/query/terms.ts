// One term of a query: a word, a regular expression, or a field with its value.
import { distance } from 'fastest-levenshtein';
import { RE2JS } from 're2js';
import { Failure } from '../../system/errors.js';
import { limits } from '../../system/limits.js';
import { nearest } from '../../system/text/nearest.js';
import { fold, withoutAccents } from '../../system/text/text.js';
import type { Facet } from '../index/facets.js';
import type { Days } from '../index/summary.js';
import { type QueryField, type Test, fields, wildcardTest } from './fields.js';

/** It looks at names and captions, without case or accents and one a line. */
export interface TextMatcher {
  text: (folded: string) => boolean;
  /** No text passes that lacks this, so a search can skip ahead to it. */
  holds: string;
  /** Any text that holds that passes. */
  isWord?: true;
}

/** Any `days` are those outside which nothing passes. */
export type Matcher = TextMatcher | { facet: Facet; test: Test; days?: Days[] };

export interface Term {
  matcher: Matcher;
  /** For a term with a `*` or a comma, which a name or a tag may really hold: its meaning letter for letter. */
  literal?: { matcher: Matcher; written: string };
}

/** RE2 takes time in proportion to the text, whatever the pattern, so no pattern can hang a search. */
function regexTest(pattern: string): (text: string) => boolean {
  const remedy = 'Mend it; back-references and look-arounds are not supported';
  const tooLarge = new Failure({ cause: 'the regular expression is too large', remedy: 'Make it simpler' });
  if (pattern.length > limits.regexSize) throw tooLarge;
  let regex: RE2JS;
  try {
    regex = RE2JS.compile(withoutAccents(pattern), RE2JS.CASE_INSENSITIVE | RE2JS.MULTILINE);
  } catch (error) {
    throw new Failure({
      cause: (error as Error).message.replace(/^error parsing regexp: |: `.*/g, ''),
      remedy,
    });
  }
  if (regex.programSize() > limits.regexSize) throw tooLarge;
  return (text) => regex.test(text);
}

/** What people write for the fields that there are. */
const otherNames = new Map(
  Object.entries({
    stars: 'rating',
    star: 'rating',
    year: 'date',
    month: 'date',
    taken: 'date',
    keyword: 'tag',
    people: 'person',
    face: 'person',
    colour: 'label',
    color: 'label',
    model: 'camera',
    make: 'camera',
  }),
);

const fieldShape = /^(?<before>[^\p{L}\p{N}"/]*)(?<name>[a-z]+)(?<sign>:?[<>=!]+|:)(?<value>.*)$/isu;

/** `tag:kids` and `stars>3` do, and `E=mc2`, `mum<3dad` and `:)` don't. */
export function looksLikeField(text: string): boolean {
  const { before, name = '', sign = '', value = '' } = fieldShape.exec(text)?.groups ?? {};
  if (before === undefined || /^!+$/.test(sign)) return false;
  const word = name.toLowerCase();
  const isNear = (field: string): boolean => word.length > 3 && distance(word, field) === 1;
  if (fields.has(word) || otherNames.has(word)) return true;
  if (sign.startsWith(':'))
    return ['', '-'].includes(before) || word === 'not' || [...fields.keys()].some(isNear);
  return (
    [...fields.keys()].some(isNear) ||
    (word.length > 1 && /^[<>]=?\d/.test(sign + value) && !/^<3(?![\d.]\d*$)/.test(sign + value))
  );
}

/** Whether a word of a command line is surely meant as part of a query. */
export const isQueryWord = (word: string): boolean =>
  /^(OR|NOT|AND)$|^\(*(not:|NOT[ (])/.test(word) ||
  word.split(/\s+/).some((part) => fields.has(fieldShape.exec(part)?.groups?.['name']?.toLowerCase() ?? ''));

function fieldCalled(name: string): QueryField {
  const field = fields.get(name);
  if (field) return field;
  const names = [...fields.keys(), 'not'];
  const guess = otherNames.get(name) ?? nearest(name, names);
  const hint = guess ? `The nearest is ${guess}:` : `Use one of ${names.join(': ')}:`;
  throw new Failure({
    cause: `there is no field called ${name}`,
    remedy: `${hint} or put the text in "quotes"`,
  });
}

const unquoted = (text: string): string => fold(text.replaceAll('"', ''));

/** What is within quotes is taken letter for letter. */
const outsideQuotes = (text: string): string =>
  text.replace(/"[^"]*"/g, (quoted) => '"'.repeat(quoted.length));

function listedIn(value: string): string[] {
  let at = 0;
  return outsideQuotes(value)
    .split(',')
    .map(({ length }) => value.slice(at, (at += length + 1) - 1));
}

const daysOf = (tests: readonly Test[]): Days[] | undefined =>
  tests.every(({ days }) => days) ? tests.flatMap(({ days }) => (days ? [days] : [])) : undefined;

function fieldTerm(text: string): Term {
  const {
    before = '',
    name: typed = '',
    sign: written = '',
    value = '',
  } = fieldShape.exec(text)?.groups ?? {};
  const name = typed.toLowerCase();
  if (before.includes('('))
    throw new Failure({
      cause: 'the closing ) is missing',
      remedy: 'Add it, straight after the last term that it holds',
    });
  if (before)
    throw new Failure({
      cause: `${before} means nothing before a field`,
      remedy: `For its opposite, write -${text.slice(before.length)}`,
    });
  const field = fieldCalled(name);
  // A tag may start with one of these.
  if (field.pattern && /^:./.test(written)) return listTerm(name, field, written.slice(1) + value, text);
  const sign = written.replace(/^:(?=.)/, '');
  if (sign === ':' || sign === '=') return listTerm(name, field, value, text);
  if (!field.isOrdered || !/^[<>]=?$/.test(sign)) {
    const right =
      { '!=': `-${name}:`, '<>': `-${name}:`, '=>': `${name}>=`, '=<': `${name}<=` }[sign] ?? `${name}:`;
    throw new Failure({ cause: `${name} can't be compared by ${sign}`, remedy: `Write ${right}${value}` });
  }
  const limit = unquoted(value);
  const [isAt, isWithinLimit] = [limit, sign.startsWith('>') ? `${limit}..` : `..${limit}`].map(field.test);
  if (!isAt || !isWithinLimit) throw badField(name, field, value);
  return {
    matcher: {
      facet: field.facet,
      test: (texts) => isWithinLimit(texts) && (sign.endsWith('=') || !isAt(texts)),
      days: daysOf([isWithinLimit]),
    },
  };
}

const badField = (name: string, { expected }: QueryField, value: string): Failure =>
  new Failure({
    cause: value ? `${name} can't be "${value.replaceAll('"', '')}"` : 'a value is missing',
    remedy: `Give ${expected}${value ? '' : ', with no space before it'}`,
  });

function listTerm(name: string, field: QueryField, value: string, written: string): Term {
  const listed = listedIn(value);
  const isPattern = (one: string): boolean => outsideQuotes(one).includes('*');
  const tests = listed.map((one) => {
    const test =
      unquoted(one) && (field.pattern && isPattern(one) ? field.pattern : field.test)(unquoted(one));
    if (!test) throw badField(name, field, one);
    return test;
  });
  const whole =
    field.pattern && (listed.length > 1 || isPattern(value)) ? field.test(unquoted(value)) : undefined;
  return {
    matcher: { facet: field.facet, test: (texts) => tests.some((test) => test(texts)), days: daysOf(tests) },
    literal: whole && { matcher: { facet: field.facet, test: whole }, written },
  };
}

export function termFor(text: string): Term {
  if (text.startsWith('/')) {
    const pattern = /^\/(.*)\/i?$/s.exec(text)?.[1];
    if (pattern === undefined)
      throw new Failure({ cause: 'the closing / is missing', remedy: 'Write /pattern/' });
    return { matcher: { text: regexTest(pattern), holds: '' } };
  }
  if (text.split('"').length % 2 === 0)
    throw new Failure({ cause: 'the closing " is missing', remedy: 'Add it' });
  if (looksLikeField(text)) return fieldTerm(text);
  const word = unquoted(text);
  const matcher: TextMatcher = { text: (folded) => folded.includes(word), holds: word, isWord: true };
  if (!outsideQuotes(text).includes('*')) return { matcher };
  const fits = wildcardTest(word);
  const longest = word.split('*').reduce((best, piece) => (piece.length > best.length ? piece : best));
  return {
    matcher: {
      text: (folded) => (folded.includes('\n') ? folded.split('\n').some(fits) : fits(folded)),
      holds: longest,
    },
    literal: { matcher, written: text },
  };
}
