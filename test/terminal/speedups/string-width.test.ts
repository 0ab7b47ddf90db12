import realStringWidth from 'string-width';
import { expect, test } from 'vitest';
import stringWidth, { isSurelyNarrow } from '../../../source/terminal/speedups/string-width.js';

const narrow = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).filter(isSurelyNarrow);

test('every character that is taken to be one cell wide is so to string-width too', () => {
  expect(narrow).toEqual(expect.arrayContaining([...'aé’›★▀│✓']));
  expect(narrow.filter((letter) => realStringWidth(letter) !== 1)).toEqual([]);
  expect(realStringWidth(narrow.join(''))).toBe(narrow.length);
});

test('other text is measured by the copy of string-width that the build makes', () => {
  const texts = [
    '',
    '\x1b[1;38;5;2mbold\x1b[0m',
    '\x1b[31m東京\x1b[39m',
    'e\u0301',
    '↔\ufe0f',
    '👩‍👩‍👧',
    'a\u00adb',
  ];
  expect(texts.map((text) => stringWidth(text))).toEqual(texts.map((text) => realStringWidth(text)));
});
