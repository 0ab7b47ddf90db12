import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { smallLibrary } from '../support/library.js';
import { cli, testWhere, tintype } from '../support/program.js';
import { browse, expectPictures, inTerminal, keys, withoutPictures } from '../support/terminal.js';

const { enter } = keys;

test('a library that is offline is shown from its index, and comes back by itself', async () => {
  const library = await smallLibrary();
  await tintype(library, 'tree');
  renameSync(library, `${library}-away`);
  const terminal = await browse('/', [library]);
  await terminal.until('offline');
  await terminal.after('Gkd', 'Nothing can be changed while the library is offline');
  expect(terminal.text).toContain('tulip');
  renameSync(`${library}-away`, library);
  await terminal.until(() => !terminal.text.includes('offline'));
  await expectPictures(terminal, 3);
});

test('the next run starts where the last one ended', async () => {
  const library = await smallLibrary();
  const first = await browse(library);
  first.press(`J${enter}llq`);
  await first.exited;
  const second = await browse(library);
  expect(second.status).toMatch(/^Oslo/);
  await second.after(enter, /tower\.jpg.*3\/3/);
});

test('with --print-selection it is a picker inside a pipeline', async () => {
  const library = await smallLibrary();
  const command = '"$0" "$1" --print-selection < /dev/null | cat > "$TINTYPE_HOME/picked"';
  const terminal = inTerminal(library, ['sh', '-c', command, process.execPath, cli]);
  await terminal.until('q print selection');
  terminal.press(`J${enter} ll q`);
  await terminal.exited;
  expect(readFileSync(join(process.env.TINTYPE_HOME, 'picked'), 'utf8')).toBe(
    'Trips/Oslo/fjord.jpg\nTrips/Oslo/tower.jpg\n',
  );
});

test('without a terminal, the default command prints the tree', async () => {
  const library = await smallLibrary();
  const { stdout, status } = await tintype(library);
  expect([status, stdout]).toEqual([0, (await tintype(library, 'tree')).stdout]);
});

testWhere(process.platform === 'linux', 'only Linux lists what a process has loaded')(
  'sharp, which is slow to load, is loaded only for a picture',
  async () => {
    const library = await smallLibrary();
    const loadsSharp = async (words) => {
      const terminal = await browse(library, words);
      await terminal.idle(`J${enter}${enter}`);
      return readFileSync(`/proc/${terminal.pty.pid}/maps`, 'utf8').includes('libvips');
    };
    expect([await loadsSharp(withoutPictures), await loadsSharp([])]).toEqual([false, true]);
  },
);
