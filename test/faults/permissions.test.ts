import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { filesIn, snapshot } from '../support/folders.js';
import { smallLibrary } from '../support/library.js';
import { tintype } from '../support/program.js';
import { asOrdinaryUser, handOver } from '../support/system/ordinary-user.js';
import { sample } from '../support/thorough.js';

let user;
beforeAll(async () => {
  user = await asOrdinaryUser();
});

const run = (folder, line) => tintype(folder, ...line.split(' '), user);

function forbid(rights, path) {
  execFileSync('chmod', ['-R', `a-${rights}`, path]);
  onTestFinished(() => void execFileSync('chmod', ['-R', 'u+rwX', path]));
}

test('a read-only library can be looked at, and every change to it fails cleanly', async () => {
  const folder = handOver(await smallLibrary());
  forbid('w', folder);
  const start = snapshot(folder);
  const looks = ['tree', 'search rose', 'duplicates', 'thumbs . --previews', 'trash'];
  const changes = [
    'rotate Garden',
    'set Garden --rating 1',
    'delete Garden',
    'rename Garden Yard',
    'create New',
    'thumbs Garden',
  ];
  for (const line of sample(looks, 2, 'looks')) expect((await run(folder, line)).status, line).toBe(0);
  for (const line of sample(changes, 3, 'changes')) {
    expect(await run(folder, line), line).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('permission denied'),
    });
  }
  expect([snapshot(folder), (await run(folder, 'history')).stdout]).toEqual([start, '']);
});

test('with a read-only home, looking and exporting work, and a change is refused before it starts', async () => {
  const folder = handOver(await smallLibrary());
  forbid('w', process.env.TINTYPE_HOME);
  const start = snapshot(folder);
  expect(await run(folder, 'rotate Garden')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/nothing was changed.*TINTYPE_HOME/),
  });
  expect(snapshot(folder)).toEqual(start);
  for (const line of ['tree', 'export Garden --out out'])
    expect(await run(folder, line), line).toMatchObject({ status: 0, stderr: '' });
});

test('an unreadable folder or file is named once, and is read as soon as it can be', async () => {
  const folder = handOver(await smallLibrary());
  const closed = ['Trips/Rome', 'Garden/rose.jpg'].map((name) => join(folder, name));
  execFileSync('chmod', ['000', ...closed]);
  const { lines, stderr } = await run(folder, 'list');
  execFileSync('chmod', ['700', ...closed]);
  expect([lines.length, stderr.match(/\S+: permission denied/g).sort()]).toEqual([
    4,
    ['Garden/rose.jpg: permission denied', 'Trips/Rome: permission denied'],
  ]);
  expect((await run(folder, 'list')).lines).toHaveLength(6);
});

test('a read-only photo in an album that can be written is turned, and stays read-only', async () => {
  const folder = handOver(await smallLibrary());
  forbid('w', join(folder, 'Garden/rose.jpg'));
  expect(await run(folder, 'rotate Garden')).toMatchObject({ status: 0, stderr: '' });
  expect(statSync(join(folder, 'Garden/rose.jpg')).mode & 0o222).toBe(0);
});

test('import --move from a locked card keeps the sources, and says so', async () => {
  const folder = handOver(await smallLibrary());
  forbid('w', join(folder, 'Garden'));
  expect(await run(folder, 'import Garden --into Inbox --move')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('permission denied'),
  });
  expect(filesIn(join(folder, 'Garden'))).toEqual(['rose.jpg', 'tulip.jpg']);
});

test('the index, previews, journal, settings and trash are private to their owner', async () => {
  const folder = handOver(await smallLibrary());
  for (const line of [
    'thumbs . --previews',
    'delete Garden',
    'edit Trips/Rome --pad 1 --library .',
    'config jobs 2',
  ])
    await run(folder, line);
  const home = process.env.TINTYPE_HOME;
  const own = [join(folder, '.tintype'), ...readdirSync(home).map((name) => join(home, name))];
  expect(own.map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o700, 0o700, 0o700]);
});

test('a read-only album, as from a disc, is copied, and its copy can be deleted for good', async () => {
  const folder = handOver(await smallLibrary());
  forbid('w', join(folder, 'Trips'));
  for (const line of [
    'copy Trips --into Copies',
    'delete Copies/Trips',
    'trash . --empty -y',
    'rotate Garden',
  ])
    expect(await run(folder, line), line).toMatchObject({ status: 0, stderr: '' });
});
