import { describe, expect, test } from 'vitest';
import { be16, be32, bytesOf, le16, le32, tiff } from '../../fixtures/exif.js';
import { openExif } from '../../source/metadata/exif/read.js';
import { readingOf } from '../../source/metadata/read.js';

describe.each([
  ['II*\0', le16, le32],
  ['MM\0*', be16, be32],
])('an EXIF block that starts with %j', (start, short, long) => {
  const entry = (tag, type, count, value) => bytesOf(short(tag), short(type), long(count), value);
  /** The values start at byte 8. */
  const block = (values, ...entries) =>
    bytesOf(start, long(8 + values.length), values, short(entries.length), entries, long(0));
  const imageOf = (...parts) => openExif(block(...parts)).image;

  test('is read whatever the order of its entries, and the first sound one of a tag counts', () => {
    const image = imageOf(
      '',
      entry(0x1001, 2, 4, 'odd\0'),
      entry(0x110, 2, 9, long(5000)),
      entry(0x110, 2, 4, 'one\0'),
      entry(0x110, 2, 4, 'two\0'),
      entry(0x10f, 2, 3, 'ab\xe9!'),
    );
    expect([0x10f, 0x110, 0x111].map(image.text)).toEqual(['abé', 'one', undefined]);
  });

  test('is read as far as it goes', () => {
    const whole = block('', entry(1, 2, 4, 'one\0'), entry(2, 2, 4, 'two\0'));
    for (const missing of [5, 10, 15])
      expect([1, 2].map(openExif(whole.subarray(0, -missing)).image.text)).toEqual(['one', undefined]);
  });

  test.each([
    ['bytes', 1, 2, '\x01\xff\0\0', [1, 255]],
    ['text', 2, 2, '1\0\0\0', []],
    ['a short', 3, 1, bytesOf(short(258), '\0\0'), [258]],
    ['shorts', 3, 2, bytesOf(short(258), short(3)), [258, 3]],
    ['a long', 4, 1, long(2 ** 32 - 2), [2 ** 32 - 2]],
    ['fractions', 5, 2, long(8), [0.5, (2 ** 32 - 3) / 4]],
    ['untyped bytes', 7, 1, '\x06\0\0\0', [6]],
    ['signed fractions', 10, 2, long(8), [0.5, -0.75]],
    ['a float', 11, 1, long(0x3fc00000), [1.5]],
  ])('gives the numbers in %s', (_, type, count, value, numbers) => {
    const image = imageOf(bytesOf([1, 2, 2 ** 32 - 3, 4].map(long)), entry(1, type, count, value));
    expect(image.numbers(1)).toEqual(numbers);
    expect(image.number(1)).toBe(numbers[0]);
  });

  test('may have only its original date in the wrong directory', () => {
    const date = '2019:06:01 12:00:00';
    const datesIn = (directory) => {
      const { captured, modified } = readingOf({ format: 'jpeg', exif: tiff(directory, { start }) });
      return (captured ?? modified)?.taken;
    };
    expect(datesIn({ 0x9003: date })).toBe('2019-06-01T12:00:00');
    expect(datesIn({ 0x9004: date, 0x8769: { below: { 0x132: date } } })).toBeUndefined();
  });
});
