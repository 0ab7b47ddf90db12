// The query language of `search`, `--where` and the browser's `/`.
import { RE2JS } from 're2js';
import { widthOf } from '../system/columns.js';
import { Failure, UsageError } from '../system/errors.js';
import { limits } from '../system/limits.js';
import { nearest } from '../system/nearest.js';
import { fold, printable, withoutAccents } from '../system/text.js';
import type { Photo } from './photo.js';
import { fields } from './query-fields.js';

/** A term looks at names and captions, without case or accents and one a line, or else at a photo's facts. */
export type Term = { negated: boolean } & (
  { text: (folded: string) => boolean } | { photo: (photo: Photo) => boolean }
);

export type Query = Term[];

/** `pointer` is the query, with a second line that marks the fault. */
export class QueryError extends UsageError {
  readonly pointer: string;

  constructor(query: string, start: number, term: string, cause: string, remedy: string | undefined) {
    super({ cause: `in the query, ${term}: ${cause}`, remedy });
    const marks =
      ' '.repeat(widthOf(printable(query.slice(0, start)))) + '^'.repeat(widthOf(printable(term)));
    this.pointer = `${printable(query)}\n${marks}`;
  }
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

function termFor(written: string): Term {
  const text = written.replace(/^(not:)+/i, '');
  const negated = ((written.length - text.length) / 4) % 2 === 1;
  if (!text) throw new Failure({ cause: 'nothing follows not:', remedy: 'Put a term straight after it' });
  if (text.startsWith('/')) {
    const pattern = /^\/(.*)\/i?$/s.exec(text)?.[1];
    if (pattern === undefined)
      throw new Failure({ cause: 'the closing / is missing', remedy: 'Write /pattern/' });
    return { negated, text: regexTest(pattern) };
  }
  if (text.split('"').length % 2 === 0)
    throw new Failure({ cause: 'the closing " is missing', remedy: 'Add it' });
  const name = /^([a-z]+):/i.exec(text)?.[1]?.toLowerCase();
  const value = text.slice(name ? name.length + 1 : 0).replaceAll('"', '');
  if (name === undefined) {
    const word = fold(value);
    return { negated, text: (folded) => folded.includes(word) };
  }
  const field = fields.get(name);
  if (!field) {
    const names = [...fields.keys(), 'not'];
    const guess = nearest(name, names);
    const hint = guess ? `The nearest is ${guess}:` : `Use one of ${names.join(': ')}:`;
    throw new Failure({
      cause: `there is no field called ${name}`,
      remedy: `${hint} or put the text in "quotes"`,
    });
  }
  const photo = value ? field.test(fold(value)) : undefined;
  if (!photo)
    throw new Failure({
      cause: value ? `${name} can't be "${value}"` : 'a value is missing',
      remedy: `Give ${field.expected}`,
    });
  return { negated, photo };
}

/** Terms are parted by spaces, other than those within quotes or within a regular expression. */
const termPattern = /(?:not:)*\/(?:\\.|[^\\/])*\/?\S*|(?:"[^"]*"?|[^\s"])+/gis;

export function parseQuery(query: string): Query {
  return [...query.matchAll(termPattern)].map(({ 0: written, index }) => {
    try {
      return termFor(written);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      throw new QueryError(query, index, written, error.problem.cause, error.problem.remedy);
    }
  });
}
