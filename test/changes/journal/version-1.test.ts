// What a release stored must open in every later one. These are version 1 as it was written: never change them.
import { createHash } from 'node:crypto';
import { readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addFiles, filesIn, folderWith } from '../../support/folders.js';
import { exifSegment, jpegWith } from '../../support/media/cameras.js';
import { picture } from '../../support/pictures.js';
import { json, tintype } from '../../support/program.js';

const lines = (...values) => values.map((value) => `\n${JSON.stringify(value)}`).join('');
const trash = '.tintype/trash/2026-01-01-7-abcdef';

const library = () =>
  folderWith({
    'A/b.xmp': 'new',
    [`${trash}/1-deleted/a.jpg`]: picture(),
    [`${trash}/3-replaced/b.xmp`]: 'old',
    [`${trash}/slots.jsonl`]: lines(
      { version: 1, slot: '1-deleted', folder: 'A', kind: 'deleted' },
      { version: 1, slot: '3-replaced', folder: 'A', kind: 'replaced' },
    ),
  });

test('a trash of version 1 is listed and restored from, with no journal', async () => {
  const folder = await library();
  expect((await json(folder, 'trash')).items.map(({ path, kind }) => `${path} ${kind}`).sort()).toEqual([
    'A/a.jpg deleted',
    'A/b.xmp replaced',
  ]);
  await tintype(folder, 'trash', '--restore', 'A/a.jpg');
  expect(filesIn(folder)).toEqual(['A/a.jpg', 'A/b.xmp']);
});

async function withJournal(version) {
  const folder = await library();
  const at = (name) => join(folder, name);
  utimesSync(at('A/b.xmp'), 2e9, 2e9);
  const unit = (path, step, slot, kind) => ({
    path: at(path),
    outputs: [],
    steps: [step],
    slots: [{ path: at(`${trash}/${slot}`), folder: at('A'), kind }],
  });
  const swap = {
    kind: 'swap',
    path: at('A/b.xmp'),
    incoming: at(`${trash}/2-undone/b.xmp`),
    outgoing: at(`${trash}/3-replaced/b.xmp`),
    expect: [3, 1e12],
    made: [3, 2e12],
  };
  const journal = lines(
    { version, title: 'Tidy up', time: '2026-01-01T12:00:00.000Z' },
    { trash: at(trash) },
    {
      plan: [
        unit(
          'A/a.jpg',
          { kind: 'move', from: at('A/a.jpg'), to: at(`${trash}/1-deleted/a.jpg`) },
          '1-deleted',
          'deleted',
        ),
        unit('A/b.xmp', swap, '3-replaced', 'replaced'),
      ],
    },
    { run: [0, 1], forward: true },
    { unit: 0, at: 1 },
    { unit: 1, at: 1 },
    { applied: 2, undone: 0, lost: 0, order: [7, 0] },
  );
  await addFiles(process.env.TINTYPE_HOME, { 'data/journal/7.jsonl': journal });
  return folder;
}

test('a journal of version 1 is listed and undone', async () => {
  const folder = await withJournal(1);
  expect(await json(folder, 'history')).toMatchObject([{ id: '7', title: 'Tidy up', state: 'done' }]);
  await tintype(folder, 'undo');
  expect([filesIn(folder), readFileSync(join(folder, 'A/b.xmp'), 'utf8')]).toEqual([
    ['A/a.jpg', 'A/b.xmp'],
    'old',
  ]);
});

test('a journal from a newer release is left alone', async () => {
  const folder = await withJournal(2);
  expect(await tintype(folder, 'undo')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Update tintype'),
  });
  expect(filesIn(folder)).toEqual(['A/b.xmp']);
});

test('a note of version 1 keeps a guessed date, and leads to the original', async () => {
  const original = await picture({ seed: 1 });
  const checksum = createHash('sha256').update(original).digest('hex');
  const note = `tintype 1 {"fileTime":1000000000000,"original":"${checksum}","edits":[{"pad":1}]}`;
  const folder = await folderWith({
    'a.jpg': jpegWith(await picture(), exifSegment({ 0xff8c: note })),
    [`.tintype/originals/${checksum}`]: original,
  });
  expect(await json(folder, 'list')).toMatchObject([{ taken: '2001-09-09T01:46:40' }]);
  await tintype(folder, 'revert', 'a.jpg');
  expect(readFileSync(join(folder, 'a.jpg')).equals(original)).toBe(true);
});
