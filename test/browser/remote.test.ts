import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { folderWith } from '../support/folders.js';
import { smallLibrary } from '../support/library.js';
import { cli, testWith } from '../support/program.js';
import { startSshd } from '../support/system/sshd.js';
import { inTerminal, keys } from '../support/terminal.js';

async function viewOnePhoto(terminal) {
  await terminal.until('Garden');
  await terminal.after(`J${keys.enter}${keys.enter}`, 'Oslo › fjord.jpg');
  await terminal.untilQuarters('RGBY');
  await terminal.until(async () => (await terminal.pictures())[0]?.rows > 15);
}

async function inTmux(settings, words = '') {
  const folder = await folderWith({ 'tmux.conf': `set -g status off\nset -s escape-time 10\n${settings}\n` });
  const tmux = ['tmux', '-u', '-S', join(folder, 'socket'), '-f', join(folder, 'tmux.conf')];
  onTestFinished(() => void execFileSync('tmux', [...tmux.slice(1), 'kill-server']));
  // As when a person types the command, tmux has had its own questions answered by the time that it runs.
  const terminal = inTerminal(await smallLibrary(), [...tmux, 'new-session', 'echo ready; exec sh'], {
    kind: 'placeholders',
  });
  await terminal.until('ready');
  terminal.press(`'${process.execPath}' '${cli}' ${words}${keys.enter}`);
  return terminal;
}

testWith('tmux')(
  'in tmux pictures are blocks, and help names the option that would improve them',
  async () => {
    const terminal = await inTmux('set -g allow-passthrough off');
    await viewOnePhoto(terminal);
    await terminal.after('?', 'allow-passthrough');
    expect(terminal.text).toMatch(/Pictures: .*blocks/);
  },
);

testWith('tmux')('in tmux, blocks have true colour only where tmux would pass it on', async () => {
  for (const [settings, driver] of [
    ['', /Driver +256-colour blocks/],
    ['set -as terminal-features ,*:RGB', /Driver +blocks/],
  ]) {
    const terminal = await inTmux(settings, 'doctor | grep Driver');
    await terminal.until(/Driver +\S.*\)/);
    expect(terminal.text).toMatch(driver);
  }
});

testWith('tmux')('in tmux with passthrough, pictures reach kitty as placeholders', async () => {
  const terminal = await inTmux('set -g allow-passthrough on');
  await viewOnePhoto(terminal);
  await terminal.after('?', 'Pictures: kitty placeholders');
  expect(terminal.model.sent).toBeGreaterThan(0);
});

testWith('sshd', 'ssh')('over SSH the terminal is asked, and real pictures arrive', async () => {
  const { ssh, destination } = await startSshd();
  const command = `TINTYPE_HOME='${process.env.TINTYPE_HOME}' '${process.execPath}' '${cli}' '${await smallLibrary()}'`;
  const terminal = inTerminal('/', [...ssh, '-t', destination, command], { kind: 'sixel' });
  await viewOnePhoto(terminal);
  expect(terminal.model.drawn.length).toBeGreaterThan(0);
  terminal.press('qq');
  expect((await terminal.exited).exitCode).toBe(0);
});
