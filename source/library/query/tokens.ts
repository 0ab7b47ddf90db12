// Cuts a query into terms, operators and parentheses. `IMG (1)` and `-edited` are parts of names, so a parenthesis or
// a dash is an operator only where what it holds, or what stands beside it, shows that it must be.
import { looksLikeField } from './terms.js';

export interface Token {
  kind: 'term' | 'or' | 'not' | 'open' | 'close';
  text: string;
  /** Where it starts in the query. */
  at: number;
}

/** What may come before a term without a space. */
const prefix = String.raw`(?:[nN][oO][tT]:|NOT(?=\()|-(?=\(|[a-zA-Z]+[:<>=!])|\()`;

/** Words are parted by spaces, other than those within quotes or within a regular expression. */
const wordPattern = new RegExp(String.raw`${prefix}*\/(?:\\.|[^\\/])*\/?\S*|(?:"[^"]*"?|[^\s"])+`, 'gs');

const prefixPattern = new RegExp(prefix, 'y');

interface Word {
  text: string;
  at: number;
}

/** The pieces of its prefix, and the rest. */
function takenApart({ text, at }: Word): { pieces: Word[]; rest: Word } {
  const pieces: Word[] = [];
  let end = 0;
  for (let match; (prefixPattern.lastIndex = end), (match = prefixPattern.exec(text)); end += match[0].length)
    pieces.push({ text: match[0], at: at + end });
  return { pieces, rest: { text: text.slice(end), at: at + end } };
}

function isMoreThanWord(word: Word): boolean {
  const { pieces, rest } = takenApart(word);
  return (
    pieces.some(({ text }) => /^not/i.test(text)) ||
    /^(OR|NOT)\)*$|^\/.*\/i?\)*$/s.test(rest.text) ||
    looksLikeField(rest.text)
  );
}

/** The positions of the parentheses that group terms. */
function groupingIn(words: readonly Word[]): Set<number> {
  const grouping = new Set<number>();
  const open: { at: number; index: number; startsWord: boolean }[] = [];
  for (const [index, word] of words.entries()) {
    const { rest } = takenApart(word);
    // Within quotes and regular expressions they are text.
    const plain = word.text.replace(rest.text.startsWith('/') ? /\/.*\//s : /"[^"]*"?/g, (text) =>
      '"'.repeat(text.length),
    );
    for (const { 0: mark, index: offset } of plain.matchAll(/[()]/g)) {
      const at = word.at + offset;
      if (mark === '(') open.push({ at, index, startsWord: at < rest.at });
      const start = mark === ')' ? open.pop() : undefined;
      if (start?.startsWord && /^\)+$/.test(plain.slice(offset)) && groups(words, start, { at, index }))
        grouping.add(start.at).add(at);
    }
  }
  return grouping;
}

type Spot = Record<'at' | 'index', number>;

function groups(words: readonly Word[], start: Spot, end: Spot): boolean {
  const cut = ({ text, at }: Word, from: number, to = Infinity): Word => ({
    text: text.slice(Math.max(0, from - at), Math.max(0, to - at)),
    at: Math.max(at, from),
  });
  const inside = words
    .slice(start.index, end.index + 1)
    .map((word) => cut(word, start.at + 1, end.at))
    .filter(({ text }) => text);
  if (inside.some(isMoreThanWord)) return true;
  // Around plain words, they group only as the whole of what an operator applies to. `(1)` is always part of a name.
  if (inside.every(({ text }) => /^\d+$/.test(text))) return false;
  const lead = cut(words[start.index] ?? { text: '', at: 0 }, 0, start.at).text;
  const [before, after] = [words[start.index - 1]?.text, words[end.index + 1]?.text];
  if (/NOT$/.test(lead) || (!lead && before === 'NOT') || (/not:$/i.test(lead) && inside.length > 1))
    return true;
  return (
    !/[^(]/.test(lead) &&
    [before, after].includes('OR') &&
    [before, after].every((one) => (one ?? 'OR') === 'OR')
  );
}

export function tokensOf(query: string): Token[] {
  const words = [...query.matchAll(wordPattern)].map(({ 0: text, index }) => ({ text, at: index }));
  const grouping = groupingIn(words);
  return words.flatMap((word): Token[] => {
    const { pieces } = takenApart(word);
    const tokens: Token[] = [];
    let [start, end] = [word.at, word.at + word.text.length];
    for (const piece of pieces) {
      const next = piece.at + piece.text.length;
      const negates =
        /^not:$/i.test(piece.text) ||
        grouping.has(next) ||
        (query[next] !== '(' && looksLikeField(query.slice(next, end)));
      if (piece.text === '(' ? !grouping.has(piece.at) : !negates) break;
      tokens.push({ ...piece, kind: piece.text === '(' ? 'open' : 'not' });
      start = next;
    }
    const closing: Token[] = [];
    while (end > start && grouping.has(end - 1)) closing.unshift({ kind: 'close', text: ')', at: --end });
    const text = query.slice(start, end);
    const kind = text === 'OR' ? 'or' : text === 'NOT' ? 'not' : 'term';
    return [...tokens, ...(text ? [{ kind, text, at: start } as const] : []), ...closing];
  });
}
