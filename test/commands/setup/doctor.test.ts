import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/folders.js';
import { cli, tintype } from '../../support/program.js';
import { inTerminal } from '../../support/terminal.js';

async function doctorIn(folder, words, options) {
  const script = `"$0" '${cli}' doctor ${words}; printf "status $?"; read _`;
  const terminal = inTerminal(folder, ['sh', '-c', script, process.execPath], { rows: 50, ...options });
  await terminal.until('status 0');
  return terminal;
}

test('it names the terminal and the driver, and draws a picture twice as wide as tall', async () => {
  const terminal = await doctorIn(await folderWith(), '', { kind: 'oldKitty' });
  expect(terminal.text).toMatch(
    /Name +kitty 0\.26\.5\n +Size +100×50 cells of 8×16 pixels\n[^]*Driver +kitty\n/,
  );
  expect(await terminal.pictures()).toMatchObject([{ width: 256, height: 128 }]);
});

test('with blocks it says how to get better, and fits a narrow window', async () => {
  const terminal = await doctorIn(await folderWith(), '', { kind: 'plain', columns: 44, rows: 70 });
  expect(terminal.text).toMatch(/Driver +256-colour blocks[^]*Better +For sharp pictures/);
  expect(terminal.lines.some((_, row) => terminal.model.screen.buffer.active.getLine(row).isWrapped)).toBe(
    false,
  );
  expect(await terminal.pictures()).toMatchObject([{ columns: 32, rows: 8 }]);
});

test("a report in a file holds the terminal's answers, and no address", async () => {
  const folder = await folderWith();
  const env = { SSH_CONNECTION: '192.0.2.1 50000 192.0.2.2 22' };
  await doctorIn(folder, '--json > report.json', { kind: 'iterm2', env });
  const text = readFileSync(join(folder, 'report.json'), 'utf8');
  expect(JSON.parse(text)).toMatchObject({
    ssh: true,
    terminal: {
      names: [{ name: 'iTerm2', version: '3.5.0' }],
      cell: { width: 8, height: 16 },
      replies: expect.arrayContaining(['\x1bP>|iTerm2 3.5.0\x1b\\']),
    },
    pictures: { driver: 'iterm2', advice: null },
  });
  expect(text).not.toContain('192.0.2');
});

test('without a terminal it still lists the programs, and the package of each that is missing', async () => {
  const folder = await folderWith({ rsync: '' });
  chmodSync(join(folder, 'rsync'), 0o755);
  const { status, stdout } = await tintype(folder, 'doctor', { env: { PATH: folder } });
  expect(status).toBe(0);
  expect(stdout).toMatch(/✓ rsync +Uploading a gallery\n/);
  expect(stdout).toMatch(/✗ scanimage +Importing from a scanner\. Missing: install the sane-utils\s+package/);
  expect(stdout).not.toContain('\x1b');
});
