import { expect, test } from 'vitest';
import { dateValue, shiftValue } from '../../../source/metadata/dates/corrections.js';
import { knownPart } from '../../../source/metadata/dates/wall-clock.js';

test.each([
  [
    '1998-12-24',
    [
      '24.12.1998',
      '24/12/1998',
      '12/24/1998',
      '24 Dec 1998',
      'December 24th, 1998',
      '24-dec-1998',
      '19981224',
    ],
  ],
  ['1998-12', ['Dec 1998', 'december 1998', '12/1998', '1998 Dec']],
  ['1998-03-04', ['1998-03-04', '1998.3.4', '4 March 1998']],
  ['1998-05-05', ['5.5.1998']],
  ['1998-12-24T14:30:00', ['24.12.1998 14:30', 'Dec 24, 1998, 14:30']],
  [
    undefined,
    [
      '03.04.1998',
      '3/4/1998',
      '24.12.98',
      '31 Feb 1998',
      'Dec',
      '13/1998',
      'Xmas 1998',
      '1998-24-12',
      'May June 1998',
    ],
  ],
])('a typed date is read as %s', (expected, spellings) => {
  const read = (text) => dateValue.read(text) && knownPart(dateValue.read(text));
  expect(spellings.map((text) => [text, read(text)])).toEqual(spellings.map((text) => [text, expected]));
});

test('minutes are doubted only where months are as likely', () => {
  const doubted = ['+1y6m', '-6M', '2m10d', '1y6m2h3d'];
  const plain = ['-2h30m', '+30m', '1y6mo', '1y2h30m', '1d30m', '5m30s', '2H30M'];
  expect([...doubted, ...plain].filter((text) => shiftValue.doubt(text))).toEqual(doubted);
});
