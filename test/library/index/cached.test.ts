import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';
import { expect, test } from 'vitest';
import { withFaults } from '../../support/faults/with-faults.js';
import { addFiles, folderWith } from '../../support/folders.js';
import { smallLibrary } from '../../support/library.js';
import { picture } from '../../support/pictures.js';
import { inOwnProcess, json, runEach, tintype } from '../../support/program.js';

const listed = async (folder, ...words) => (await tintype(folder, 'list', ...words)).lines;

test('--cached reads a library that the index lacks, and after that looks at none of its files', async () => {
  const folder = await smallLibrary();
  const all = await listed(folder, '--cached');
  expect(all).toHaveLength(6);
  for (const words of [['list'], ['search', 'jpg'], ['tree']]) {
    const touched = async (...flags) =>
      (await withFaults(folder, [...words, ...flags], { watch: 'statSync' })).calls.filter((call) =>
        call.includes('.jpg'),
      );
    expect(await touched()).not.toEqual([]);
    expect(await touched('--cached')).toEqual([]);
  }
  await addFiles(folder, { 'Garden/new.jpg': picture() });
  expect(await listed(folder, '--cached')).toEqual(all);
  expect(await listed(folder)).toContain('Garden/new.jpg');
  expect(await listed(folder, '--cached')).toContain('Garden/new.jpg');
});

test.each([
  [['set --rating 4 Garden/rose.jpg']],
  [['delete Garden/rose.jpg']],
  [['delete Trips', 'undo']],
  [['move Garden/rose.jpg --into New/Deep']],
  [['copy Garden --into Trips/Oslo']],
  [['rename Trips Old', 'rename Garden Trips', 'move Old/Rome --into Trips']],
  [['export Garden --out Trips/Small --size 50']],
])("it knows of tintype's own changes: %s", async (commands) => {
  const folder = await smallLibrary();
  await runEach(folder, 'tree', ...commands);
  const cached = [await json(folder, 'list', '--cached'), await json(folder, 'tree', '--cached')];
  expect(cached).toEqual([await json(folder, 'list'), await json(folder, 'tree')]);
});

test('it answers while the drive is away, and still names broken files, once', async () => {
  const library = await smallLibrary({ 'Garden/bad.jpg': '' });
  const elsewhere = await folderWith();
  const before = await tintype(elsewhere, 'search', 'jpg', library);
  expect(before.stderr).toContain('bad.jpg');
  renameSync(library, join(elsewhere, 'away'));
  const { stdout, stderr, status } = before;
  expect(await tintype(elsewhere, 'search', 'jpg', library, '--cached')).toMatchObject({
    stdout,
    stderr,
    status,
  });
  expect((await json(elsewhere, 'tree', library, '--cached')).photos).toBe(6);
  expect((await tintype(elsewhere, 'list', library)).lines).toEqual([]);
});

test('a drive that is away may be named by a plain word, or with --library', async () => {
  const folder = await folderWith({ 'card/a.jpg': picture() });
  await runEach(folder, 'tree card');
  renameSync(join(folder, 'card'), join(folder, 'away'));
  for (const words of [['card'], ['--library', 'card']]) {
    const found = await tintype(folder, 'search', 'jpg', ...words, '--cached');
    expect(found).toMatchObject({ lines: ['card/a.jpg'], stderr: '', status: 0 });
  }
  expect((await tintype(folder, 'list', 'card', '--library', 'crad', '--cached')).status).toBe(2);
});

test('it warns, once, where it knows that it is out of date and the drive is away', async () => {
  const folder = await folderWith({ 'card/one/a.jpg': picture(), 'card/two/b.jpg': picture() });
  await runEach(folder, 'tree card', 'set --rating 2 card/one/a.jpg card/two/b.jpg');
  renameSync(join(folder, 'card'), join(folder, 'away'));
  const { lines, stderr, status } = await tintype(folder, 'list', 'card', '--cached');
  expect([lines.length, status, stderr.match(/out of date/g)?.length]).toEqual([2, 0, 1]);
});

test('a change of setting or of time zone is heeded', async () => {
  const folder = await smallLibrary({ 'scan.png': picture({ format: 'png' }) });
  const guess = async (TZ) =>
    (await json(folder, 'list', '--cached', '--where', 'scan', { env: { TZ } }))[0].taken;
  expect(await guess('Asia/Tokyo')).not.toBe(await guess('America/Lima'));
  await runEach(folder, 'tree', 'config skip Trips');
  expect(await listed(folder, '--cached')).toHaveLength(3);
});

test.each([
  ['lost', 'DELETE FROM tables'],
  ['damaged', "UPDATE tables SET bytes = CAST(replace(bytes, 'rose', 'nose') AS BLOB)"],
])('photos that the index has %s are read again', async (_, ruin) => {
  const folder = await smallLibrary();
  const { stdout } = await tintype(folder, 'list', '--json', inOwnProcess);
  const index = new Libsql(join(process.env.TINTYPE_HOME, 'cache/index-3.sqlite'));
  index.exec(ruin);
  expect(await tintype(folder, 'list', '--json', '--cached', inOwnProcess)).toMatchObject({
    stdout,
    stderr: '',
  });
  index.exec(ruin);
  index.close();
  rmSync(join(folder, 'Garden'), { recursive: true });
  const { status, stderr } = await tintype(folder, 'list', '--cached', inOwnProcess);
  expect([status, stderr]).toEqual([1, expect.stringContaining('Garden')]);
});
