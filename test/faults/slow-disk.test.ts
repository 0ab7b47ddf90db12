import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, folderWith } from '../support/folders.js';
import { numbered, smallLibrary } from '../support/library.js';
import { json, tintype } from '../support/program.js';
import { browse, keys } from '../support/terminal.js';

function slow(folder) {
  const log = join(process.env.TINTYPE_HOME, 'slow-log');
  const preload = new URL('../support/faults/slow-disk.js', import.meta.url).href;
  return {
    options: { env: { NODE_OPTIONS: `--import=${preload}`, SLOW_FOLDER: folder, SLOW_LOG: log } },
    /** Those since it was last asked, each as its thread, function and path. */
    calls() {
      const lines = existsSync(log) ? readFileSync(log, 'utf8').split('\n').filter(Boolean) : [];
      writeFileSync(log, '');
      return lines.map((line) => line.split(' '));
    },
  };
}

test('the files of one album on a slow drive are shared among many threads, with the same result', async () => {
  const folder = await folderWith(numbered('Album', 100, { width: 8, height: 8 }));
  const { options, calls } = slow(folder);
  const threadsThat = (made, name) =>
    new Set(made.filter((call) => call[1] === name).map(([thread]) => thread));
  const listed = await json(folder, 'list', '--jobs', '2', options);
  const first = calls();
  for (const name of ['statSync', 'openSync']) expect(threadsThat(first, name).size).toBeGreaterThan(4);

  // Its fingerprint is the one that a quick drive gives.
  await tintype(folder, 'cache', 'clear');
  expect(await json(folder, 'list')).toEqual(listed);
  expect(await json(folder, 'list', '--jobs', '2', options)).toEqual(listed);
  expect(threadsThat(calls(), 'openSync').size).toBe(0);
});

test("the thread that reads keys makes no blocking call on the library's drive", async () => {
  const folder = await smallLibrary();
  const { options, calls } = slow(folder);
  const terminal = await browse(folder, [], options);
  const steps = [
    '',
    `J${keys.enter}`,
    'l3',
    ']',
    'ld',
    'u',
    `i${keys.enter}`,
    keys.escape,
    `/rose${keys.enter}`,
    '4',
  ];
  for (const pressed of steps) await terminal.idle(pressed);
  expect(filesIn(folder)).toEqual(expect.arrayContaining(['Trips/Oslo/tower.jpg', 'Garden/rose.jpg.xmp']));
  const made = calls().filter(([, , path]) => path !== folder);
  expect(made.length).toBeGreaterThan(50);
  expect(made.filter(([thread]) => thread === '0')).toEqual([]);
});
