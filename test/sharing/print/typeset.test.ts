import { expect, test } from 'vitest';
import { fontsFor } from '../../../source/sharing/print/fonts.js';
import { plainLine, typeset, lineWidthOf } from '../../../source/sharing/print/typeset.js';

const bundledOnly = fontsFor([], []);
const set = (text, width = 100, lines = 1) => typeset(plainLine(text), { width, lines }, bundledOnly);
const pieces = (text) => set(text)[0].map((piece) => piece.text);
const textOf = (lines) => lines.map((line) => line.map((piece) => piece.text).join(''));

test('right-to-left words run from the right, with their brackets mirrored and their numbers forward', () => {
  expect(pieces('שלום (עולם) 12').join('|')).toBe('1|2| |(|עולם|)| |שלום');
  expect(pieces('At ירושלים העתיקה now').join('|')).toBe('At| |העתיקה| |ירושלים| |now');
  expect(pieces('عام ٢٠١٩').join('|')).toBe('٢|٠|١|٩| |عام');
});

test('a long caption breaks between words, and ends in an ellipsis', () => {
  const lines = set('The quick, brown fox jumps over the lazy dog', 7, 2);
  expect(textOf(lines)).toEqual(['The quick,', expect.stringMatching(/^brown fox.*…$/)]);
  expect(Math.max(...lines.map(lineWidthOf))).toBeLessThanOrEqual(7);
});

test('a word that is wider than the line is broken', () => {
  expect(textOf(set('m'.repeat(9), 5, 2))).toEqual(['mmmmm', 'mmmm']);
});

test('control characters become spaces, and a letter that no font has is marked', () => {
  expect(textOf(set('a\n\x1bb 山'))).toEqual(['a b \ufffd']);
  expect(bundledOnly.of('山')).toBeUndefined();
});
