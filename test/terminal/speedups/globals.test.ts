import { expect, test } from 'vitest';
import { withQuickGlobals } from '../../../source/terminal/speedups/globals.js';

const globalsNow = () => [globalThis.fetch, Intl.Segmenter];

test('the globals are put back once the module has loaded, or has failed to', async () => {
  const before = globalsNow();
  const during = await withQuickGlobals(async () => globalsNow());
  expect(during.filter((one) => before.includes(one))).toEqual([]);
  expect(globalsNow()).toEqual(before);
  await expect(withQuickGlobals(() => Promise.reject(new Error('Missing')))).rejects.toThrow('Missing');
  expect(globalsNow()).toEqual(before);
});

test('a segmenter that was made meanwhile works afterwards, with its own options', async () => {
  const words = await withQuickGlobals(async () => new Intl.Segmenter('en', { granularity: 'word' }));
  expect([...words.segment('two words')].map(({ segment }) => segment)).toEqual(['two', ' ', 'words']);
});
