import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withFaults } from '../support/faults/with-faults.js';
import { filesIn, folderWith, snapshot } from '../support/folders.js';
import { numbered } from '../support/library.js';
import { picture } from '../support/pictures.js';
import { cli, json, launch } from '../support/program.js';
import { sample } from '../support/thorough.js';

test('a write that the system really refuses halfway leaves no partial file, and lists what was not copied', async () => {
  const large = Buffer.concat([await picture(), Buffer.alloc(3e6)]);
  const folder = await folderWith({ ...numbered('card', 2), 'card/large.jpg': large, 'library/': null });
  const card = snapshot(join(folder, 'card'));
  const node = ['-c', 'ulimit -f 2000; exec "$0" "$@"', process.execPath];
  const { status, stderr } = await launch(folder, ['import', 'card', '--into', 'library'], {
    executable: 'sh',
    node,
  }).finished;
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining('card/large.jpg: the file is too large for this drive'),
  ]);
  expect(
    execFileSync('find', ['library', '-name', '*.jpg'], { cwd: folder }).toString().trim().split('\n').sort(),
  ).toEqual(['library/n1.jpg', 'library/n2.jpg']);
  expect(snapshot(join(folder, 'card'))).toEqual(card);
});

test.each(
  sample(['rotate A', 'move A/n1.jpg A/n2.jpg --into B', 'import A --into B', 'edit A --pad 1'], 2, 'disk'),
)('a file that vanishes during %s is named, and the rest is done', async (line) => {
  const folder = await folderWith(numbered('A', 2));
  const { status, stdout } = await withFaults(folder, [...line.split(' '), '--json'], {
    at: 3,
    vanish: join(folder, 'A/n1.jpg'),
  });
  expect([status, JSON.parse(stdout).files.map((file) => `${file.path} ${file.status}`)]).toEqual([
    1,
    ['A/n1.jpg failed', 'A/n2.jpg done'],
  ]);
});

test('a reader that leaves early is no failure, and a change still runs to its end', async () => {
  const folder = await folderWith(numbered('A', 3));
  for (const words of [['list'], ['tree', '--json'], ['export', 'A/n1.jpg', '--out', '-'], ['delete', 'A']]) {
    const { child, finished } = launch(folder, words);
    child.stdout.destroy();
    expect(await finished, words[0]).toMatchObject({ status: 0, stderr: '' });
  }
  expect([filesIn(folder), await json(folder, 'history')]).toMatchObject([[], [{ state: 'done' }]]);
});

test('output that cannot be written is a failure', async () => {
  const node = ['-c', 'exec "$0" "$@" > /dev/full', process.execPath];
  const { status, stderr } = await launch(await folderWith(numbered('A', 1)), ['list'], {
    executable: 'sh',
    node,
    program: cli,
  }).finished;
  expect([status, stderr]).toEqual([1, expect.stringContaining('standard output: the disk is full')]);
});
