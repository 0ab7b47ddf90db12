import { expect, test } from 'vitest';
import { snapshot } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { json, tintype } from '../../support/program.js';

test('the cache is filled ahead, counted and cleared, and the library is left alone', async () => {
  const library = await smallLibrary();
  const before = snapshot(library);
  await tintype(library, 'thumbs', '--previews', '.');
  const filled = await json(library, 'cache', '--clear', '--dry-run');
  expect(filled).toMatchObject({ previews: { files: 12 }, cleared: false });
  expect(filled.index.bytes).toBeGreaterThan(0);
  expect((await tintype(library, 'cache')).stdout).toMatch(/Previews .* of at most 1 GB, in 12 files/);
  await tintype(library, 'cache', '--clear');
  expect(await json(library, 'cache')).toMatchObject({ previews: { files: 0 }, index: { bytes: 0 } });
  expect(snapshot(library)).toEqual(before);
});
