import { mkdirSync, mkdtempSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { addFiles, filesIn, folderWith, snapshot } from '../../support/folders.js';
import { picture } from '../../support/pictures.js';
import { testWhere, tintype } from '../../support/program.js';

const deviceOf = (path) => statSync(path, { throwIfNoEntry: false })?.dev;
const test = testWhere(
  ![undefined, deviceOf(process.env.TINTYPE_TEST_ROOT)].includes(deviceOf('/dev/shm')),
  '/dev/shm must be a second file system',
);

test('undo puts nothing where a card was, and works once the card is back', async () => {
  const card = mkdtempSync('/dev/shm/tintype-');
  onTestFinished(() => rmSync(card, { recursive: true }));
  await addFiles(card, { 'DCIM/a.jpg': picture() });
  const [before, folder] = [snapshot(card), await folderWith({ 'library/': null })];
  const mount = join(folder, 'card');
  symlinkSync(card, mount);
  const [, id] = /undo (\d+)/.exec(
    (await tintype(folder, 'import', 'card', '--into', 'library', '--move')).stdout,
  );

  rmSync(mount);
  mkdirSync(mount);
  const refused = await tintype(folder, 'undo');
  expect(refused.stderr).toMatch(new RegExp(`no drive is connected[^]*tintype undo ${id}`));
  expect([refused.status, filesIn(folder)]).toEqual([1, ['library/a.jpg']]);

  rmSync(mount, { recursive: true });
  symlinkSync(card, mount);
  await tintype(folder, 'undo', id);
  expect(snapshot(card)).toEqual(before);
});
