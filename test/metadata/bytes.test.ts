import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bufferOf, inMemory, partOf, startsWith, withFile } from '../../source/metadata/containers/bytes.js';
import { folderWith } from '../support/folders.js';

const content = Buffer.from(Array.from({ length: 400_000 }, (_, at) => (at * 7 + (at >> 8)) % 251));
const pathOfContent = async () => join(await folderWith({ content }), 'content');

test('pieces of a file, read in any order, are its bytes and stay so', async () => {
  const path = await pathOfContent();
  const offsets = fc.oneof(fc.nat(30_000), fc.nat(content.length + 9000));
  const lengths = fc.oneof(fc.nat(40), fc.nat(5000), fc.nat(300_000));
  fc.assert(
    fc.property(fc.array(fc.tuple(offsets, lengths), { maxLength: 30, size: 'max' }), (ranges) =>
      withFile(path, (file) => {
        for (const bytes of [file, inMemory(content)]) {
          const pieces = ranges.map(([offset, length]) => bytes.peek(offset, length));
          for (const [at, [offset, length]] of ranges.entries()) {
            const expected = content.subarray(offset, offset + length);
            expect(bufferOf(pieces[at]).equals(expected)).toBe(true);
            expect(bytes.read(offset, length).equals(expected)).toBe(true);
          }
        }
      }),
    ),
  );
});

test('a file that has shrunk since it was listed gives only what is left of it', async () => {
  const read = (bytes) => expect(bytes.read(content.length - 3, 100)).toEqual(content.subarray(-3));
  withFile(await pathOfContent(), read, content.length + 1000);
});

test('a part of the content shows nothing of what follows it', () => {
  const part = partOf(inMemory(Buffer.from('..Exif..')), { offset: 2, length: 3 });
  expect(startsWith(part.peek(0, 4), 'Exi')).toBe(true);
  expect(startsWith(part.peek(0, 4), 'Exif')).toBe(false);
  expect(part.read(4, 2)).toHaveLength(0);
});
