import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { isSurelyNarrow } from '../../source/terminal/speedups/string-width.js';

test('every character that is taken to be one cell wide is so to string-width too', () => {
  const narrow = Array.from({ length: 0x3000 }, (_, code) => String.fromCharCode(code)).filter(
    isSurelyNarrow,
  );
  expect(narrow).toEqual(expect.arrayContaining([...'aé’›★▀│✓']));
  expect(narrow.filter((letter) => stringWidth(letter) !== 1)).toEqual([]);
});
