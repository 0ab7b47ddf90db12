// The terminals that are tried, how each is started, and the driver that it should get.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The first program of this name on the PATH whose version is wanted. */
function installed(name, flag, isWanted = () => true) {
  for (const folder of process.env.PATH.split(delimiter)) {
    const path = join(folder, name);
    if (!existsSync(path)) continue;
    const env = { ...process.env, QT_QPA_PLATFORM: 'offscreen' };
    const version = /\d+(\.\d+)*[a-z]?/.exec(spawnSync(path, [flag], { env }).stdout)?.[0];
    if (version && isWanted(...version.split('.').map((part) => parseInt(part))))
      return { name, path, version };
  }
  return undefined;
}

/** Writes a file of settings into the home folder of this run. */
function settingsFile(home, name, ...lines) {
  const path = join(home, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${lines.join('\n')}\n`);
  return path;
}

/** A program that runs a command inside it. `words` gives what goes between the two. */
const part = (find, words, more = {}) => ({
  find,
  around: ({ path }, command, home) => [path, ...words(home), ...command],
  ...more,
});

const xtermWith = (...words) =>
  part(
    () => installed('xterm', '-version'),
    () => [...words, '-bg', 'black', '-fg', 'gray90', '-fa', 'DejaVu Sans Mono', '-fs', '10', '-e'],
  );
const plainXterm = xtermWith();
const xterm = xtermWith('-ti', 'vt340', '-xrm', 'XTerm*disallowedWindowOps: 20,21,SetXprop');

const kittyWhere = (isWanted) =>
  part(
    () => installed('kitty', '--version', isWanted),
    () => ['-o', 'font_size=10', '-o', 'cursor_blink_interval=0', '-o', 'sync_to_monitor=no'],
  );
const oldKitty = kittyWhere((major, minor) => major === 0 && minor < 28);
const kitty = kittyWhere((major, minor) => major > 0 || minor >= 28);

const konsole = part(
  () => installed('konsole', '--version'),
  (home) => {
    settingsFile(
      home,
      '.config/konsolerc',
      '[MainWindow]',
      'MenuBar=Disabled',
      '[KonsoleWindow]',
      'ShowWindowTitleOnTitleBar=true',
    );
    settingsFile(
      home,
      '.local/share/konsole/tour.profile',
      '[Appearance]',
      'ColorScheme=WhiteOnBlack',
      '[General]',
      'Name=tour',
      'ShowTerminalSizeHint=false',
      '[Scrolling]',
      'ScrollBarPosition=2',
      'HighlightScrolledLines=false',
    );
    return ['--nofork', '--hide-menubar', '--hide-tabbar', '--profile', 'tour', '-e'];
  },
);

const vte = part(
  () => installed('xfce4-terminal', '--version'),
  () => ['--disable-server', '--hide-menubar', '--hide-scrollbar', '--font=DejaVu Sans Mono 10', '-x'],
);

const alacritty = part(
  () => installed('alacritty', '--version'),
  () => ['-o', 'font.size=8', '-e'],
);

const xtermJs = {
  find: () => installed('chromium', '--version'),
  around: ({ path }, command) => [
    process.execPath,
    fileURLToPath(new URL('xterm-js.js', import.meta.url)),
    path,
    ...command,
  ],
};

const weston = {
  find: () => installed('weston', '--version'),
  around: ({ path }, command, home) => {
    const script = settingsFile(home, 'foot.sh', '#!/bin/sh', `exec ${command.join(' ')}`);
    spawnSync('chmod', ['+x', script]);
    const settings = settingsFile(home, 'weston.ini', '[autolaunch]', `path=${script}`, 'watch=true');
    return [
      path,
      '--backend=x11-backend.so',
      '--use-pixman',
      '--shell=kiosk-shell.so',
      '--width=1280',
      '--height=860',
      `--config=${settings}`,
    ];
  },
};
const foot = part(
  () => installed('foot', '--version'),
  () => ['--font=monospace:size=10'],
);

const tmuxWhere = (isWanted) =>
  part(
    () => installed('tmux', '-V', isWanted),
    (home) => {
      const settings = settingsFile(
        home,
        'tmux.conf',
        'set -g allow-passthrough on',
        'set -g destroy-unattached on',
        'set -s escape-time 20',
      );
      return ['-S', join(home, 'tmux'), '-f', settings, 'new-session'];
    },
    { redraw: ['ctrl+b', 'r'] },
  );
const tmux = tmuxWhere();
const sixelTmux = tmuxWhere((major, minor) => major > 3 || minor >= 4);

const screen = {
  find: () => installed('screen', '--version'),
  // As when it is started from a terminal that has true colour.
  around: ({ path }, command, home) => [
    'env',
    'COLORTERM=truecolor',
    path,
    '-c',
    settingsFile(home, 'screenrc', 'autodetach off', 'startup_message off'),
    ...command,
  ],
  redraw: ['ctrl+a', 'l'],
};

const zellij = {
  find: () => installed('zellij', '--version', (major, minor) => major === 0 && minor < 45),
  around: ({ path }, [script], home) => [
    path,
    '--config',
    settingsFile(
      home,
      'zellij.kdl',
      `default_shell ${JSON.stringify(script)}`,
      'default_mode "locked"',
      'default_layout "compact"',
      'on_force_close "quit"',
      'show_startup_tips false',
      'show_release_notes false',
    ),
  ],
};

const mosh = part(
  () => installed('mosh', '--version'),
  () => ['--local', '--bind-server=127.0.0.1', '--predict=never', '127.0.0.1', '--'],
);

const forced = (driver) => ({ driver, flags: ['--graphics', driver] });

/** `parts` are from the outside in. Those that are `required` are in Debian 12, and CI may not skip them. */
export const setUps = {
  xterm: { parts: [xterm], driver: 'sixel', required: true },
  'kitty-0.26': { parts: [oldKitty], driver: 'kitty', required: true },
  konsole: { parts: [konsole], driver: 'kitty', required: true },
  'konsole-iterm2': { parts: [konsole], ...forced('iterm2'), required: true },
  'xterm.js': { parts: [xtermJs], driver: 'iterm2', required: true },
  vte: { parts: [vte], driver: 'blocks', required: true },
  screen: { parts: [vte, screen], driver: '256-colour blocks', required: true },
  mosh: { parts: [plainXterm, mosh], driver: '256-colour blocks', required: true },
  kitty: { parts: [kitty], driver: 'kitty placeholders' },
  'tmux-in-kitty': { parts: [kitty, tmux], driver: 'kitty placeholders' },
  'tmux-sixel': { parts: [xterm, sixelTmux], driver: 'sixel' },
  zellij: { parts: [vte, zellij], driver: 'blocks' },
  foot: { parts: [weston, foot], driver: 'sixel' },
};

/** Tried only when they are named. */
export const moreSetUps = {
  alacritty: { parts: [alacritty], driver: 'blocks' },
  tmux: { parts: [vte, tmux], driver: '256-colour blocks' },
  'xterm-without-sizes': { parts: [xtermWith('-ti', 'vt340')], driver: 'blocks' },
  'konsole-sixel': { parts: [konsole], ...forced('sixel') },
  'xterm.js-kitty': { parts: [xtermJs], ...forced('kitty') },
  'xterm.js-sixel': { parts: [xtermJs], ...forced('sixel') },
};
