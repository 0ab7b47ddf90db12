// The build puts this in the place of ansi-tokenize, with which Ink takes each line apart and puts it together again.
// That package segments all text and compares lists of styles letter by letter.
import { type Cell, blank, cellsOf, lineOf } from '../drawing/cells.js';

/** Ink reads `value`, copies `styles` to the second half of a wide character, and pads with empty `styles`. */
interface StyledChar {
  value: string;
  styles: [] | [Cell];
}

export const tokenize = (line: string): Cell[] => cellsOf(line)[0] ?? [];

export const styledCharsFromTokens = (cells: Cell[]): StyledChar[] =>
  cells.filter(({ text }) => text !== '').map((cell) => ({ value: cell.text, styles: [cell] }));

export const styledCharsToString = (chars: StyledChar[]): string =>
  lineOf(chars.filter(({ value }) => value !== '').map(({ styles: [cell = blank] }) => cell));
