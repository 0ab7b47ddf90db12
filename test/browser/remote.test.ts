import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { folderWith } from '../support/folders.js';
import { smallLibrary } from '../support/library.js';
import { quartersOf } from '../support/pictures.js';
import { cli, testWith } from '../support/program.js';
import { startSshd } from '../support/sshd.js';
import { inTerminal, keys } from '../support/terminal.js';

async function viewOnePhoto(terminal) {
  await terminal.until('Garden');
  await terminal.after(`J${keys.enter}${keys.enter}`, 'Oslo › fjord.jpg');
  return terminal.until(async () => {
    const [picture, ...others] = await terminal.pictures();
    return others.length === 0 && picture?.rows > 15 && picture.isRectangle && quartersOf(picture.png);
  });
}

async function inTmux(settings) {
  const folder = await folderWith({ 'tmux.conf': `set -g status off\nset -s escape-time 10\n${settings}\n` });
  const tmux = ['tmux', '-u', '-S', join(folder, 'socket'), '-f', join(folder, 'tmux.conf')];
  onTestFinished(() => void execFileSync('tmux', [...tmux.slice(1), 'kill-server']));
  // As when a person types the command, tmux has had its own questions answered by the time that it runs.
  const terminal = inTerminal(await smallLibrary(), [...tmux, 'new-session', 'echo ready; exec sh'], {
    kind: 'placeholders',
  });
  await terminal.until('ready');
  terminal.press(`'${process.execPath}' '${cli}'${keys.enter}`);
  return terminal;
}

testWith('tmux')(
  'in tmux pictures are blocks, and help names the option that would improve them',
  async () => {
    const terminal = await inTmux('set -g allow-passthrough off');
    expect(await viewOnePhoto(terminal)).toBe('RGBY');
    await terminal.after('?', 'allow-passthrough on');
  },
);

testWith('tmux')('in tmux with passthrough, pictures reach kitty as placeholders', async () => {
  const terminal = await inTmux('set -g allow-passthrough on');
  expect(await viewOnePhoto(terminal)).toBe('RGBY');
  await terminal.after('?', 'Pictures: kitty placeholders');
});

testWith('sshd', 'ssh')('over SSH the terminal is asked, and real pictures arrive', async () => {
  const { ssh, destination } = await startSshd();
  const command = `TINTYPE_HOME='${process.env.TINTYPE_HOME}' '${process.execPath}' '${cli}' '${await smallLibrary()}'`;
  const terminal = inTerminal('/', [...ssh, '-t', destination, command], { kind: 'sixel' });
  expect(await viewOnePhoto(terminal)).toBe('RGBY');
  expect(terminal.model.drawn.length).toBeGreaterThan(0);
  terminal.press('qq');
  expect((await terminal.exited).exitCode).toBe(0);
});
