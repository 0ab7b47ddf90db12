import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hasUnfinishedChange } from '../../source/changes/journal/folder.js';
import { withFaults } from '../support/faults/with-faults.js';
import { checksum, filesIn, folderWith, snapshot } from '../support/folders.js';
import { numbered } from '../support/library.js';
import { launch, tintype } from '../support/program.js';
import { runs } from '../support/thorough.js';

test('the next run, even one that only looks, recovers by itself and says so', async () => {
  const folder = await folderWith({ ...numbered('A', 2), 'A/n2.jpg.xmp': '' });
  const words = ['move', 'A/n1.jpg', 'A/n2.jpg', '--into', 'B'];
  const { calls } = await withFaults(folder, words);
  await tintype(folder, 'undo');
  // Between a photo and its sidecar. The lock's file is there by now, so there is one operation fewer.
  await withFaults(folder, words, {
    fault: 'kill',
    at: calls.findIndex((call) => call.endsWith('n2.jpg.xmp')),
  });
  expect(filesIn(folder)).toEqual(['A/n2.jpg.xmp', 'B/n1.jpg', 'B/n2.jpg']);
  expect((await tintype(folder, 'tree')).stderr).toMatch(
    /change 2 \(Move 2 photos into B\) was cut off; every photo is whole/,
  );
  expect(filesIn(folder)).toEqual(['A/n2.jpg', 'A/n2.jpg.xmp', 'B/n1.jpg']);
});

test('an import that is killed at random moments is finished by running it again', async () => {
  const folder = await folderWith(numbered('card', 70, { width: 16, height: 16 }));
  const sums = (album) =>
    filesIn(join(folder, album)).map((name) => `${name} ${checksum(join(folder, album, name))}`);
  const [card, start] = [sums('card'), snapshot(folder)];
  const words = ['import', 'card', '--into', 'library'];
  for (const delay of fc.sample(fc.nat(120), runs({ quick: 2, thorough: 4 }))) {
    const { child, finished } = launch(folder, words);
    while (!hasUnfinishedChange() && child.exitCode === null) await setTimeout(2);
    await setTimeout(delay);
    child.kill('SIGKILL');
    await finished;
    await tintype(folder, 'history');
  }
  expect((await tintype(folder, ...words)).status).toBe(0);
  expect(sums('library')).toEqual(card);
  expect(snapshot(folder)).toMatchObject(start);
});
