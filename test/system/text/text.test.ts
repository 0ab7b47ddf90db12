import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareNames, nameFromBytes, nameToBytes } from '../../../source/system/files/names.js';
import { decodeLoosely, listed, printable } from '../../../source/system/text/text.js';

test('any bytes survive being held as a name, and print without a control character', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      const name = nameFromBytes(Buffer.from(bytes));
      expect([...nameToBytes(name)]).toEqual([...bytes]);
      expect(printable(name)).not.toMatch(/[\p{Cc}\p{Cs}]/u);
    }),
  );
});

test('one Windows-1252 byte in UTF-8 text spoils neither', () => {
  expect(
    decodeLoosely(Buffer.concat([Buffer.from('Größe 北京 '), Buffer.from('\x80 5, caf\xe9', 'latin1')])),
  ).toBe('Größe 北京 € 5, café');
});

test('names sort as people count, whatever their case', () => {
  expect(['IMG10', 'img9', 'Img1', 'img', 'b'].sort(compareNames)).toEqual([
    'b',
    'img',
    'Img1',
    'img9',
    'IMG10',
  ]);
});

test('a list has commas, and "and" before its last item', () => {
  expect([['a'], ['a', 'b'], ['a', 'b', 'c']].map(listed)).toEqual(['a', 'a and b', 'a, b and c']);
});
