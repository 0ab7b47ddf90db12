import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, folderWith, snapshot } from '../../support/folders.js';
import { numbered } from '../../support/library.js';
import { quartersOf } from '../../support/pictures.js';
import { cli, testWith, tintype } from '../../support/program.js';
import { startSshd } from '../../support/system/sshd.js';
import { inTerminal, keys } from '../../support/terminal.js';

const stall = new URL('../../support/faults/stall.js', import.meta.url).href;
const inHome = (name) => join(process.env.TINTYPE_HOME, name);
const eventually = (name) => expect.poll(() => existsSync(inHome(name)), { timeout: 20_000 }).toBe(true);

/** Starts to rotate an album of 40, and comes back when the change has got as far as the third. */
async function midChange(wrap) {
  const library = await folderWith(numbered('Album', 40));
  const before = snapshot(library);
  const settings = [`TINTYPE_HOME=${process.env.TINTYPE_HOME}`, `STALL_AT=${library}/Album/n3.jpg`];
  const terminal = inTerminal(
    '/',
    wrap(['env', ...settings, `NODE_OPTIONS=--import=${stall}`, process.execPath, cli, library]),
  );
  await terminal.until('40 photos');
  await terminal.after('j]y', 'ctrl-c stop');
  await eventually('stalled');
  return { library, before, terminal };
}

async function expectPartlyDoneAndUndoable(library, before) {
  const looks = await Promise.all(filesIn(library).map((name) => quartersOf(join(library, name))));
  expect([looks.length, [...new Set(looks)].sort()]).toEqual([40, ['BRYG', 'RGBY']]);
  expect((await tintype(library, 'undo')).status).toBe(0);
  expect(snapshot(library)).toEqual(before);
}

test('keys work during a job, and Ctrl-C stops it and not the browser', async () => {
  const { library, before, terminal } = await midChange((words) => words);
  await terminal.after(`${keys.enter}G`, 'n40.jpg');
  await terminal.after('q', 'is still under way');
  await terminal.after(`n${keys.control('c')}`, 'Stopping');
  process.kill(Number(readFileSync(inHome('stalled'), 'utf8')), 'SIGUSR2');
  await terminal.until(/Rotated \d+ photos · \d+ skipped: interrupted/);
  await expectPartlyDoneAndUndoable(library, before);
});

testWith('sshd', 'ssh')(
  'when SSH drops in mid-change, every photo is whole and the change can be undone',
  async () => {
    const { ssh, destination } = await startSshd();
    const quoted = (words) => words.map((word) => `'${word}'`).join(' ');
    const { library, before, terminal } = await midChange((words) => [
      ...ssh,
      '-t',
      destination,
      `exec ${quoted(words)}`,
    ]);
    terminal.pty.kill('SIGKILL');
    // The browser notes its place last of all.
    await eventually('cache/places');
    await expectPartlyDoneAndUndoable(library, before);
  },
);
