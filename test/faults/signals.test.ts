import { expect, test } from 'vitest';
import { withFaults } from '../support/faults/with-faults.js';
import { folderWith, snapshot } from '../support/folders.js';
import { numbered } from '../support/library.js';
import { inOwnProcess, json, tintype } from '../support/program.js';

test.each([
  ['SIGINT', { status: 130 }],
  ['SIGTERM', { status: 130 }],
  ['SIGHUP', { signal: 'SIGHUP' }],
])(
  'on %s the file in hand is finished, the rest is reported as not done, and undo works',
  async (fault, ending) => {
    const folder = await folderWith(numbered('A', 20, { width: 16, height: 8 }));
    const start = snapshot(folder);
    const result = await withFaults(folder, ['rotate', 'A', '--json', '--jobs', '1'], { fault, at: 12 });
    expect(result).toMatchObject(ending);
    const { files } = JSON.parse(result.stdout);
    const turned = (await json(folder, 'list')).filter(({ orientation }) => orientation === 6);
    expect(turned.map(({ path }) => path)).toEqual(
      files.filter(({ status }) => status === 'done').map(({ path }) => path),
    );
    expect(files.at(-1)).toMatchObject({ status: 'skipped', reason: 'interrupted' });
    expect(await tintype(folder, 'undo')).toMatchObject({ status: 0, stderr: '' });
    expect(snapshot(folder)).toEqual(start);
  },
);

test('several changes at once take turns, and none is lost', async () => {
  const folder = await folderWith(numbered('A', 6));
  const start = snapshot(folder);
  const lines = ['rotate A', 'rotate A', 'set A --tag one', 'set A --tag two'];
  const reports = await Promise.all(lines.map((line) => json(folder, ...line.split(' '), inOwnProcess)));
  expect(reports.map(({ change }) => change).sort()).toEqual(['1', '2', '3', '4']);
  expect((await json(folder, 'list')).map(({ orientation, tags }) => [orientation, ...tags.sort()])).toEqual(
    Array(6).fill([3, 'one', 'two']),
  );
  await Promise.all(lines.map(() => tintype(folder, 'undo', inOwnProcess)));
  expect(snapshot(folder)).toEqual(start);
});
