// On some systems, libsql or the library for attributes has no binary.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import lock from '../../package-lock.json' with { type: 'json' };
import { withFaults } from '../support/faults/with-faults.js';
import { addFiles, filesIn, folderWith, snapshot } from '../support/folders.js';
import { numbered, smallLibrary } from '../support/library.js';
import { picture } from '../support/pictures.js';
import { cli, environment, inOwnProcess, json, testWith, tintype } from '../support/program.js';
import { asOtherSystem, withoutLibsqlBinary, withoutSqlite } from '../support/system/other-systems.js';
import { browse, tintypeIn, withoutPictures } from '../support/terminal.js';
import { isThorough, sample } from '../support/thorough.js';

const systems = [
  ["libsql's binary", withoutLibsqlBinary],
  ['any SQLite', withoutSqlite],
];

describe.each(sample(systems, 1, 'missing binaries'))('without %s', (_, system) => {
  const opened = async (folder) =>
    (await withFaults(folder, ['tree', '--jobs', '1'], { watch: 'openSync' }, system)).calls
      .filter((call) => call.includes(folder))
      .map((call) => call.split('/').at(-1));

  test('a second run opens only what has changed, and gives what it would with libsql', async () => {
    const folder = await smallLibrary();
    expect(await opened(folder)).toHaveLength(6);
    await addFiles(folder, { 'Garden/new.jpg': picture(), 'Trips/Paris/': null });
    expect(await opened(folder)).toEqual(['new.jpg']);
    for (const words of [['tree'], ['search', 'rose', '--json']]) {
      const got = await tintype(folder, ...words, system);
      expect(got).toMatchObject({ status: 0, stderr: '', stdout: (await tintype(folder, ...words)).stdout });
    }
  });

  test.runIf(isThorough)('a ruined index is made anew, and one that is cleared is gone', async () => {
    const folder = await smallLibrary();
    const { stdout } = await tintype(folder, 'list', '--json', system);
    const cache = join(process.env.TINTYPE_HOME, 'cache');
    for (const path of filesIn(cache).map((name) => join(cache, name)))
      writeFileSync(path, readFileSync(path).fill('rubbish', 60));
    expect(await tintype(folder, 'list', '--json', system)).toMatchObject({ status: 0, stderr: '', stdout });
    expect(await opened(folder)).toEqual([]);
    expect((await json(folder, 'cache', '--clear', system)).index.bytes).toBeGreaterThan(0);
    expect(filesIn(cache)).toEqual([]);
  });

  test.runIf(isThorough)('the browser opens, even where no index can be written', async () => {
    await addFiles(process.env.TINTYPE_HOME, { cache: 'A file is in the way.' });
    const terminal = await browse(await smallLibrary(), withoutPictures, system);
    await terminal.idle();
    expect(terminal.text).toMatch(/6 photos[^]*Trips/);
  });
});

describe('the lock', () => {
  /** Stops for good in the middle of a change, at its first rename. */
  async function holdLock(folder, { env }) {
    const stall = `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
      fs.promises.rename = () => new Promise(() => (console.log('held'), setInterval(() => {}, 1000)));
      syncBuiltinESMExports();`;
    const words = ['--import', `data:text/javascript,${encodeURIComponent(stall)}`, cli, 'delete', 'a.jpg'];
    const child = spawn(process.execPath, words, { cwd: folder, env: environment(env) });
    onTestFinished(() => void child.kill('SIGKILL'));
    await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
    return child;
  }

  const pairs = [
    ['without SQLite', 'without', withoutSqlite, withoutSqlite],
    ['without SQLite', 'with libsql', withoutSqlite, inOwnProcess],
    ['with libsql', 'without SQLite', inOwnProcess, withoutSqlite],
    ['with libsql', "without libsql's binary", inOwnProcess, withoutLibsqlBinary],
  ];
  for (const [first, second, holding, waiting] of sample(pairs, 1, 'lock')) {
    testWith('flock')(`held ${first} keeps out a change ${second}, until its holder is killed`, async () => {
      const folder = await folderWith({ 'a.jpg': picture() });
      const holder = await holdLock(folder, holding);
      const terminal = tintypeIn(folder, ['create', 'New'], waiting);
      await terminal.until('Waiting for another change');
      holder.kill('SIGKILL');
      expect(await terminal.exited).toMatchObject({ exitCode: 0 });
      expect(Object.keys(snapshot(folder))).toEqual(['New', 'a.jpg']);
    });
  }

  if (isThorough)
    testWith('flock')('makes changes take turns, with SQLite and without', async () => {
      const folder = await folderWith(numbered('A', 3));
      const each = [withoutSqlite, inOwnProcess, withoutSqlite];
      const reports = await Promise.all(each.map((system) => json(folder, 'rotate', 'A', system)));
      expect(reports.map(({ change }) => change).sort()).toEqual(['1', '2', '3']);
      expect((await json(folder, 'list')).map(({ orientation }) => orientation)).toEqual([8, 8, 8]);
    });

  test('is never done without: a change is refused where nothing can take it', async () => {
    const folder = await folderWith();
    const env = { ...withoutSqlite.env, PATH: folder };
    expect(await tintype(folder, 'create', 'New', { env })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/nothing was changed.*flock.*Node 22/),
    });
    expect(snapshot(folder)).toEqual({});
  });
});

testWith('setfacl', 'setfattr')("without xattr's binary, a changed photo keeps its attributes", async () => {
  const folder = await folderWith({ 'a.jpg': picture() });
  const run = (program, ...words) => execFileSync(program, [...words, 'a.jpg'], { cwd: folder }).toString();
  run('setfacl', '--modify', 'u:nobody:rw,g::-');
  run('setfattr', '--name=user.note', '--value=Mine');
  const attributes = () => run('getfattr', '--dump', '--match=-');
  const before = attributes();
  const system = asOtherSystem({ without: 'xattr[-.]' });
  expect(await tintype(folder, 'rotate', 'a.jpg', system)).toMatchObject({ status: 0, stderr: '' });
  expect(attributes()).toBe(before);
});

test('no package that is made for only some systems is needed for an install', () => {
  const needed = Object.entries(lock.packages).filter(([, { optional, dev }]) => !optional && !dev);
  expect(needed.filter(([, { os, cpu }]) => os ?? cpu).map(([name]) => name)).toEqual([]);
});
