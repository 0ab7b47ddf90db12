// A line of text being typed, with the usual keys of a shell.
import { textOfKey } from '../../../terminal/input/key-names.js';

/** The text on each side of the caret. */
export interface TypedLine {
  before: string;
  after: string;
}

export const lineWith = (before = '', after = ''): TypedLine => ({ before, after });
export const textOf = ({ before, after }: TypedLine): string => before + after;

const lastLetter = (text: string): string => /(\P{M}\p{M}*|\p{M}+)$/u.exec(text)?.[0] ?? '';
const firstLetter = (text: string): string => /^.\p{M}*/su.exec(text)?.[0] ?? '';
const withoutLast = (text: string): string => text.slice(0, text.length - lastLetter(text).length);
const withoutFirst = (text: string): string => text.slice(firstLetter(text).length);

const toStart = (line: TypedLine): TypedLine => lineWith('', textOf(line));
const toEnd = (line: TypedLine): TypedLine => lineWith(textOf(line));
const dropWord = ({ before, after }: TypedLine): TypedLine =>
  lineWith(before.replace(/[^\s/]*[\s/]*$/, ''), after);

const edits = new Map<string, (line: TypedLine) => TypedLine>([
  ['left', ({ before, after }) => lineWith(withoutLast(before), lastLetter(before) + after)],
  ['right', ({ before, after }) => lineWith(before + firstLetter(after), withoutFirst(after))],
  ['backspace', ({ before, after }) => lineWith(withoutLast(before), after)],
  ['delete', ({ before, after }) => lineWith(before, withoutFirst(after))],
  ['home', toStart],
  ['ctrl-a', toStart],
  ['end', toEnd],
  ['ctrl-e', toEnd],
  ['ctrl-u', ({ after }) => lineWith('', after)],
  ['ctrl-k', ({ before }) => lineWith(before)],
  ['ctrl-w', dropWord],
  ['alt-backspace', dropWord],
]);

export type Typed = { type: 'key'; name: string } | { type: 'paste'; text: string };

export function editLine(line: TypedLine, typed: Typed): TypedLine {
  const text = typed.type === 'paste' ? typed.text.trim().replace(/\p{Cc}+/gu, ' ') : textOfKey(typed.name);
  if (text !== undefined) return lineWith(line.before + text, line.after);
  return (typed.type === 'key' ? edits.get(typed.name)?.(line) : undefined) ?? line;
}
