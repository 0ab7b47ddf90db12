// The font library shapes one word of one script. Choosing fonts, breaking lines and the order of
// right-to-left text are done here.
import bidiFactory from 'bidi-js';
import type { Font } from 'fontkit';
import { nameAsText } from '../../system/files/names.js';
import { type Fonts, lettersOf } from './fonts.js';

/** A word, or one sign, in one font. Its width is in ems. */
export interface TextRun {
  text: string;
  font: Font;
  width: number;
}

// The package's types describe an ES module, but it is built as CommonJS.
const bidi = (bidiFactory as unknown as typeof bidiFactory.default)();
const words = new Intl.Segmenter('en', { granularity: 'word' });

/** Users' text as a single line, no longer than any caption could show. */
export const plainLine = (text: string): string =>
  nameAsText(text.slice(0, 1000))
    .normalize()
    .replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ')
    .trim();

export const lineWidthOf = (line: readonly TextRun[]): number =>
  line.reduce((total, { width }) => total + width, 0);

/** From left to right. */
function runsOf(line: string, direction: 'ltr' | 'rtl', fonts: Fonts): TextRun[] {
  const embedding = bidi.getEmbeddingLevels(line, direction);
  const runs: { text: string; font: Font; start: number; level: number; isWord: boolean }[] = [];
  let start = 0;
  for (const letter of lettersOf(line)) {
    const level = embedding.levels[start] ?? 0;
    const font = fonts.of(letter);
    const isWord = font !== undefined && /^[\p{L}\p{M}]/u.test(letter);
    const last = runs.at(-1);
    if (isWord && last?.isWord && last.font === font && last.level === level) last.text += letter;
    else if (!/^\p{Cf}+$/u.test(letter)) {
      const shown = level % 2 === 1 ? (bidi.getMirroredCharacter(letter) ?? letter) : letter;
      runs.push({ text: font ? shown : '\ufffd', font: font ?? fonts.main, start, level, isWord });
    }
    start += letter.length;
  }
  const byStart = new Map(runs.map((run) => [run.start, run]));
  return bidi
    .getReorderedIndices(line, embedding)
    .flatMap((index) => byStart.get(index) ?? [])
    .map(({ text, font }) => ({ text, font, width: font.layout(text).advanceWidth / font.unitsPerEm }));
}

/** The most parts, from the first, that fit when joined. */
function longestStart(parts: readonly string[], fits: (text: string) => boolean): string {
  let [enough, tooMany] = [0, parts.length + 1];
  while (tooMany - enough > 1) {
    const middle = (enough + tooMany) >> 1;
    if (fits(parts.slice(0, middle).join(''))) enough = middle;
    else tooMany = middle;
  }
  return parts.slice(0, enough).join('');
}

/** Each word with the spaces and signs that follow it, so that no line starts with those. */
function wordsOf(text: string): string[] {
  const starts = Array.from(words.segment(text))
    .filter(({ isWordLike, index }) => isWordLike === true || index === 0)
    .map(({ index }) => index);
  return starts.map((start, at) => text.slice(start, starts[at + 1]));
}

/** Breaks a `plainLine` into at most so many lines of a width in ems. What is left over becomes an ellipsis. */
export function typeset(text: string, room: { width: number; lines: number }, fonts: Fonts): TextRun[][] {
  const direction = bidi.getEmbeddingLevels(text).paragraphs[0]?.level === 1 ? 'rtl' : 'ltr';
  const set = (line: string): TextRun[] => runsOf(line.trim(), direction, fonts);
  const fits = (line: string): boolean => lineWidthOf(set(line)) <= room.width;
  const lines: TextRun[][] = [];
  for (let rest = text; rest;) {
    const whole = set(rest);
    if (lineWidthOf(whole) <= room.width) return [...lines, whole];
    if (lines.length + 1 >= room.lines) {
      return [...lines, set(`${longestStart(lettersOf(rest), (start) => fits(`${start}…`)).trim()}…`)];
    }
    const line = longestStart(wordsOf(rest), fits) || longestStart(lettersOf(rest), fits);
    lines.push(set(line));
    rest = rest.slice(line.length);
  }
  return lines;
}
