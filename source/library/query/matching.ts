// Which rows of the index's tables a query means. Every search comes through here.
import { relative, sep } from 'node:path';
import { remembering } from '../../system/collections.js';
import type { Steps } from '../../system/steps.js';
import type { Task } from '../../system/task.js';
import { fold } from '../../system/text/text.js';
import { type Facet, textsIn } from '../index/facets.js';
import { type Rows, both, either, isAny, opposite, rowsWhere } from '../index/rows.js';
import type { Days } from '../index/summary.js';
import type { FolderTable } from '../index/table.js';
import { inFolder } from '../scan/listing.js';
import type { Rules } from '../scan/skip.js';
import type { Test } from './fields.js';
import { type Condition, type Query, isAboutFacts, termsOf } from './parse.js';
import type { Matcher, Term, TextMatcher } from './terms.js';

/** A folder's photos, with the names of the albums that they are in. */
export interface Searched {
  table: FolderTable;
  albums: string;
}

/** One a line. The library's own name is left out, or a word of it would match everything. */
export function albumNames(folder: string, library: string, { imagesFolder }: Rules): string {
  const start = inFolder(library, '');
  const below = folder.startsWith(start) ? folder.slice(start.length) : relative(library, folder);
  const names = below.split(sep).filter((name) => name !== imagesFolder && name !== '..');
  return fold(names.join('\n'));
}

export const searchedIn = (tables: readonly FolderTable[], library: string, rules: Rules): Searched[] =>
  tables.map((table) => ({ table, albums: albumNames(table.folder, library, rules) }));

type RowTest = (folder: Searched) => Rows;

function facetTest(facet: Facet, test: Test): RowTest {
  const passes = remembering((value: string) => test(textsIn(value)));
  return ({ table }) => {
    const passed = table.values(facet).map(passes);
    if (!passed.includes(true) || !passed.includes(false)) return passed.includes(true);
    const byRow = table.valuesByRow(facet);
    return rowsWhere(table.length, (row) => passed[byRow[row] ?? 0] ?? false);
  };
}

function rowsWithText(table: FolderTable, { text: test, holds, isWord }: TextMatcher): Rows {
  const { text, ends, opening } = table.texts();
  if (isWord && opening.includes(holds)) return true;
  let at = text.indexOf(holds);
  if (at < 0) return false;
  return rowsWhere(table.length, (row) => {
    const end = ends[row] ?? 0;
    if (at < 0 || at > end) return false;
    const passes = at + holds.length <= end && (isWord ?? test(text.slice(row > 0 ? ends[row - 1] : 0, end)));
    at = text.indexOf(holds, end);
    return passes;
  });
}

const rowTest = (matcher: Matcher): RowTest =>
  'facet' in matcher
    ? facetTest(matcher.facet, matcher.test)
    : ({ table, albums }) => (albums !== '' && matcher.text(albums)) || rowsWithText(table, matcher);

/** Gives the test of a whole condition, from those of its terms. */
export function combined<Of>(
  condition: Condition,
  testFor: (term: Term) => (of: Of) => Rows,
): (of: Of) => Rows {
  if (condition.kind === 'term') return testFor(condition);
  if (condition.kind === 'not') {
    const test = combined(condition.of, testFor);
    return (of) => opposite(test(of));
  }
  // Facts are quicker to test than texts.
  const parts = condition.of.toSorted((a, b) => Number(isAboutFacts(b)) - Number(isAboutFacts(a)));
  const tests = parts.map((part) => combined(part, testFor));
  const [join, start] = condition.kind === 'all' ? [both, true] : [either, false];
  return (of) => tests.reduce<Rows>((rows, test) => (rows === !start ? rows : join(rows, test(of))), start);
}

function* anyPasses(folders: readonly Searched[], test: RowTest): Steps<boolean> {
  for (const folder of folders) {
    if (isAny(test(folder))) return true;
    yield;
  }
  return false;
}

/**
 * A `*` or a comma is itself where some photo really has it, and else a wildcard or a list. To leave photos out, both
 * readings count, so that either way the fewer are selected.
 */
function* termTest(
  folders: readonly Searched[],
  { matcher, literal }: Term,
  negated: boolean,
  warn?: Task['warn'],
): Steps<RowTest> {
  const wide = rowTest(matcher);
  const exact = literal && rowTest(literal.matcher);
  if (!exact || !(yield* anyPasses(folders, exact))) return wide;
  if (warn && (yield* anyPasses(folders, (folder) => both(wide(folder), opposite(exact(folder)))))) {
    warn({
      cause: `some photos have ${literal.written} letter for letter, so ${negated ? 'both they and the others that fit it are left out' : 'only they are matched'}`,
      remedy: 'Quotes mean it letter for letter; OR or a /regular expression/ means the others',
    });
  }
  return negated ? (folder) => either(exact(folder), wide(folder)) : exact;
}

/** Only tables with a match are in the answer. */
export function* rowsMatching(
  folders: readonly Searched[],
  { condition }: Query,
  warn?: Task['warn'],
): Steps<Map<FolderTable, Rows>> {
  const tests = new Map<Term, RowTest>();
  for (const { term, negated } of termsOf(condition))
    tests.set(term, yield* termTest(folders, term, negated, warn));
  const test = combined(condition, (term) => tests.get(term) ?? rowTest(term.matcher));
  const matches = new Map<FolderTable, Rows>();
  for (const folder of folders) {
    const rows = either(matches.get(folder.table) ?? false, test(folder));
    if (isAny(rows)) matches.set(folder.table, rows);
    yield;
  }
  return matches;
}

/** A mistyped word that is to be left out leaves out nothing, so that the very photos to spare are selected. */
export const idleExclusions = (folders: readonly Searched[], { condition }: Query): string[] =>
  termsOf(condition).flatMap(({ term: { matcher, literal, written }, negated }) => {
    const isFreeText = 'text' in matcher || /^(tag|camera|person|label)\b/i.test(written);
    const tests = [matcher, ...(literal ? [literal.matcher] : [])].map(rowTest);
    const isIdle = (): boolean => !tests.some((test) => folders.some((folder) => isAny(test(folder))));
    return negated && isFreeText && isIdle() ? written : [];
  });

/**
 * Gives a test of a folder's days that fails only where the folder can have no part in the answer. Where a term may be
 * meant letter for letter, any folder can.
 */
export function daysTest({ condition }: Query): (days: Days) => boolean {
  const mayMatch = (part: Condition, days: Days): boolean => {
    if (part.kind === 'not') return true;
    if (part.kind !== 'term')
      return part.of[part.kind === 'all' ? 'every' : 'some']((one) => mayMatch(one, days));
    const wanted = 'days' in part.matcher ? part.matcher.days : undefined;
    return wanted?.some(([first, last]) => first <= days[1] && days[0] <= last) ?? true;
  };
  const isAboutAll = termsOf(condition).some(({ term }) => term.literal);
  return (days) => isAboutAll || mayMatch(condition, days);
}
