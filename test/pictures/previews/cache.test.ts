import { readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import {
  PreviewCache,
  entriesIn,
  previewsFolder,
  totalBytes,
} from '../../../source/pictures/previews/cache.js';

const bytes = Buffer.alloc(1000, 7);

test('previews are private to their owner', async () => {
  const cache = new PreviewCache(10_000);
  await cache.write('a', bytes);
  const modes = [cache.pathOf('a'), dirname(cache.pathOf('a')), previewsFolder()].map(
    (path) => statSync(path).mode & 0o777,
  );
  expect(modes).toEqual([0o600, 0o700, 0o700]);
});

test('past its limit the cache drops what was used least recently, also in an earlier run', async () => {
  const earlier = new PreviewCache(4500);
  for (const [age, key] of ['a', 'b', 'c', 'd'].entries()) {
    await earlier.write(key, bytes);
    await earlier.settled();
    utimesSync(earlier.pathOf(key), 1000 + age, 1000 + age);
  }
  const cache = new PreviewCache(4500);
  await cache.read('a');
  await cache.write('e', bytes);
  await cache.settled();
  expect(['a', 'b', 'c', 'd', 'e'].filter((key) => cache.has(key))).toEqual(['a', 'd', 'e']);
});

test('many writes at once end within the limit', async () => {
  const cache = new PreviewCache(10_000);
  await Promise.all(Array.from({ length: 60 }, (_, key) => cache.write(String(key), bytes)));
  await cache.settled();
  expect(totalBytes(await entriesIn(previewsFolder()))).toBeLessThanOrEqual(10_000);
});

test.each([
  ['emptied', () => ''],
  ['cut short', (file) => file.subarray(0, 500)],
  ['altered', (file) => file.fill(0, 100, 101)],
])('a preview that was %s is dropped rather than shown', async (_, damage) => {
  const cache = new PreviewCache(10_000);
  await cache.write('a', bytes);
  expect(await cache.read('a')).toEqual(bytes);
  writeFileSync(cache.pathOf('a'), damage(readFileSync(cache.pathOf('a'))));
  expect(await cache.read('a')).toBeUndefined();
  expect(cache.has('a')).toBe(false);
});
