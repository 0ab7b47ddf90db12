// The query language of `search`, `--where` and the browser's `/`. NOT binds tightest, and OR loosest.
import { Failure, type Problem, UsageError } from '../../system/errors.js';
import { widthOf } from '../../system/text/columns.js';
import { printable } from '../../system/text/text.js';
import { fields } from './fields.js';
import { type Term, looksLikeField, termFor } from './terms.js';
import { type Token, tokensOf } from './tokens.js';

export type Condition =
  | ({ kind: 'term'; written: string } & Term)
  | { kind: 'not'; of: Condition }
  | { kind: 'all' | 'any'; of: Condition[] };

export interface Query {
  condition: Condition;
  /** Where it could have been meant another way, how it was read. */
  doubts: Problem[];
}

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

/** Deeper than anyone writes, and well short of what the stack holds. */
const mostNesting = 200;

const count = (text: string, mark: string): number => text.replace(/"[^"]*"/g, '').split(mark).length - 1;

/** Spellings that would be read as plain words, and so would quietly match nothing, or under NOT everything. */
function checkSpelling(query: string, tokens: readonly Token[]): Problem[] {
  const hasOperators = tokens.some(({ kind, text }) => kind !== 'term' && !/^not:$/i.test(text));
  const plain = tokens.filter(({ kind, text }) => kind === 'term' && !text.startsWith('/'));
  const unpaired = plain.reduce((sum, { text }) => sum + count(text, '(') - count(text, ')'), 0);
  const odd =
    hasOperators &&
    plain.find(({ text }) => (unpaired > 0 ? text.startsWith('(') : unpaired < 0 && text.endsWith(')')));
  if (odd) {
    const cause = `the ${unpaired > 0 ? 'closing )' : 'opening ('} is missing`;
    throw new QueryError(query, odd.at, odd.text, cause, 'Add it, or put the text in "quotes"');
  }
  return tokens.flatMap(({ kind, text, at }, index): Problem[] => {
    const [before, next, third] = [tokens[index - 1], tokens[index + 1], tokens[index + 2]];
    if (kind !== 'term') return [];
    if (
      fields.has(text.replace(/^-/, '').toLowerCase()) &&
      next &&
      /^[:<>=]|^!=/.test(next.text) &&
      !/^(<3|:-?[()])$/.test(text === 'rating' ? '' : next.text)
    ) {
      const right = text + next.text + (/^[:<>=!]+$/.test(next.text) ? (third?.text ?? '') : '');
      throw new QueryError(
        query,
        at,
        query.slice(at, next.at + next.text.length),
        'a field has no spaces in it',
        `Write ${right}`,
      );
    }
    if (/^not:$/i.test(before?.text ?? '') && /^\(\D+\)$/.test(text))
      return [
        {
          cause: `in the query, ${text} is sought with its parentheses`,
          remedy: 'Leave them out, or put it in "quotes"',
        },
      ];
    const isByField = [before, next].some((one) => one && looksLikeField(one.text));
    const isOperator =
      text === 'AND' ||
      (before && next && /^(or|\|\|?)$/i.test(text)) ||
      ((isByField || hasOperators) && /^(and|or|not|\|\|?|&&|!)$/i.test(text)) ||
      (isByField && text === '-');
    if (!isOperator) return [];
    const remedy = /^(and|&&)$/i.test(text)
      ? 'Terms side by side must all match without it'
      : 'The operators are OR and NOT, in capitals';
    return [{ cause: `in the query, ${text} is sought as a word`, remedy }];
  });
}

export function parseQuery(query: string): Query {
  const tokens = tokensOf(query);
  const doubts = checkSpelling(query, tokens);
  let next = 0;
  const refuse = ({ at, text }: Token, cause: string, remedy?: string): never => {
    throw new QueryError(query, at, text, cause, remedy);
  };
  const asWord = (token: Token): string => `Add one, or write "${token.text}" for the word`;

  const one = (token: Token, depth: number): Condition => {
    next++;
    if (depth > mostNesting) refuse(token, 'the query is nested too deeply', 'Make it simpler');
    if (token.kind === 'open') {
      const inner = either(depth + 1);
      next++;
      return inner;
    }
    if (token.kind === 'not') {
      const following = tokens[next];
      const isApart = token.text !== 'NOT' && following?.at !== token.at + token.text.length;
      if (!following || isApart || ['or', 'close'].includes(following.kind))
        return refuse(
          token,
          `nothing follows ${token.text}`,
          token.text === 'NOT' ? asWord(token) : 'Put a term straight after it',
        );
      return { kind: 'not', of: one(following, depth + 1) };
    }
    try {
      return { kind: 'term', written: token.text, ...termFor(token.text) };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      return refuse(token, error.problem.cause, error.problem.remedy);
    }
  };

  const either = (depth: number): Condition => {
    const sides: { of: Condition[]; written: string }[] = [];
    for (let or: Token | undefined; sides.length === 0 || or;) {
      const [of, start] = [[] as Condition[], tokens[next]?.at];
      for (let token; (token = tokens[next]) && token.kind !== 'or' && token.kind !== 'close';)
        of.push(one(token, depth));
      const following = tokens[next]?.kind === 'or' ? tokens[next] : undefined;
      const bare = of.length === 0 && (or ?? following);
      if (bare) refuse(bare, 'it needs a term on each side', asWord(bare));
      sides.push({ of, written: query.slice(start, tokens[next]?.at).trim() });
      if ((or = following)) next++;
    }
    if (sides.length > 1 && sides.some(({ of }) => of.length > 1)) {
      const read = sides.map(({ of, written }) => (of.length > 1 ? `(${written})` : written)).join(' OR ');
      doubts.push({
        cause: `the query is read as ${read}`,
        remedy: 'Parentheses say which terms go together',
      });
    }
    return { kind: 'any', of: sides.map(({ of }) => ({ kind: 'all', of })) };
  };

  return { condition: either(0), doubts };
}

export const allOf = (queries: readonly Query[]): Query => ({
  condition: { kind: 'all', of: queries.map(({ condition }) => condition) },
  doubts: queries.flatMap(({ doubts }) => doubts),
});

/** Each term, and whether it stands under an odd number of NOTs. */
export function termsOf(
  condition: Condition,
  negated = false,
): { term: Term & { written: string }; negated: boolean }[] {
  if (condition.kind === 'term') return [{ term: condition, negated }];
  return condition.kind === 'not'
    ? termsOf(condition.of, !negated)
    : condition.of.flatMap((part) => termsOf(part, negated));
}

export const isAboutFacts = (condition: Condition): boolean =>
  termsOf(condition).every(({ term }) => 'facet' in term.matcher);
