// Runs the built program in a real pty, and shows tests what a person would see.
import { closeSync, constants, openSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { spawn } from '@lydell/node-pty';
import { expect, onTestFinished } from 'vitest';
import { idleQuery, idleReply } from '../../source/terminal/connection/conversation.js';
import { quartersOf } from './pictures.js';
import { cli, environment } from './program.js';
import { TerminalModel } from './terminal-model.js';
import { pictureCells, picturesOn } from './terminal-pictures.js';

export const keys = {
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  pageUp: '\x1b[5~',
  pageDown: '\x1b[6~',
  enter: '\r',
  tab: '\t',
  backspace: '\x7f',
  /** With a reply that means nothing after it, so that it can't run into the next key. */
  escape: '\x1b\x1b[I',
  control: (letter) => String.fromCharCode(letter.charCodeAt(0) & 31),
  click: (left, top) => `\x1b[<0;${left + 1};${top + 1}M\x1b[<0;${left + 1};${top + 1}m`,
  wheelDown: (left, top) => `\x1b[<65;${left + 1};${top + 1}M`,
  paste: (text) => `\x1b[200~${text}\x1b[201~`,
};

const outside = /^(TMUX|STY|SSH_|COLORTERM|NO_COLOR|FORCE_COLOR|TERM_PROGRAM)/;
const patienceMilliseconds = 20_000;

/**
 * Starts a command in a terminal of a `kind` that terminal-model.ts lists. With `bytesPerSecond`, output queues
 * without limit and arrives slowly, as it does over SSH.
 */
export function inTerminal(cwd, [program, ...words], options = {}) {
  const defaults = {
    kind: 'truecolour',
    columns: 100,
    rows: 30,
    cell: { width: 8, height: 16 },
    background: '0000/0000/0000',
  };
  const settings = { ...defaults, ...options };
  const inherited = Object.entries(environment()).filter(
    ([name, value]) => value !== undefined && !outside.test(name),
  );
  const env = { ...Object.fromEntries(inherited), TERM: 'xterm-256color', LANG: 'C.UTF-8', ...settings.env };
  const pty = spawn(program, words, { cwd, env, cols: settings.columns, rows: settings.rows });
  // Once nobody has the program's end open, Node stops reading ours, and the last of the output may be lost.
  const programEnd = openSync(pty.ptsName, constants.O_RDWR | constants.O_NOCTTY);
  let running = true;
  const model = new TerminalModel(settings, async (reply) => {
    if (settings.replyMilliseconds) await delay(settings.replyMilliseconds);
    if (running) pty.write(reply);
  });
  let shown = Promise.resolve();
  let chunks = 0;
  let wake = () => undefined;

  const terminal = {
    model,
    pty,
    /** All that the program has sent. */
    output: '',
    exited: new Promise((resolve) => pty.onExit(resolve)).then(async (ending) => {
      running = false;
      await shown;
      return ending;
    }),
    get lines() {
      const { active } = model.screen.buffer;
      return Array.from({ length: model.screen.rows }, (_, row) =>
        active.getLine(active.baseY + row).translateToString(true),
      );
    },
    get text() {
      return terminal.lines.join('\n');
    },
    get status() {
      return terminal.lines.at(-2).trim();
    },
    cell: (left, top) => model.screen.buffer.active.getLine(top).getCell(left),
    /** Where some text is, in cells. */
    find(text) {
      const top = terminal.lines.findIndex((line) => line.includes(text));
      return { top, left: terminal.lines[top]?.indexOf(text) };
    },
    pictures: () => picturesOn(model),
    pictureCells: () => pictureCells(model),
    press: (...pressed) => pty.write(pressed.join('')),
    resize(columns, rows) {
      model.screen.resize(columns, rows);
      pty.resize(columns, rows);
    },
    /** Waits until the screen shows some text or a pattern, or until a function gives a value, and gives that. */
    async until(wanted) {
      const check =
        typeof wanted === 'function'
          ? wanted
          : () => (wanted.test ? wanted.test(terminal.text) : terminal.text.includes(wanted));
      const late = delay(patienceMilliseconds, 'late', { ref: false });
      for (;;) {
        const seen = chunks;
        await shown;
        const result = await check();
        if (result) return result;
        if (seen !== chunks) continue;
        if ((await Promise.race([late, new Promise((resolve) => (wake = resolve))])) === 'late') {
          throw new Error(`The screen never showed ${wanted}:\n${terminal.text}`);
        }
      }
    },
    /** Waits until the screen holds one picture alone, whose quarters are of these colours. */
    untilQuarters: (quarters) =>
      terminal.until(async () => {
        const [picture, ...others] = await terminal.pictures();
        return picture && others.length === 0 && (await quartersOf(picture.png)) === quarters;
      }),
    /** Presses keys, if any, and waits until the browser has nothing left to do, and the screen shows all of it. */
    async idle(pressed = '') {
      const from = terminal.output.length;
      terminal.press(pressed, idleQuery);
      await terminal.until(() => terminal.output.includes(idleReply, from));
      await shown;
    },
    /** Presses keys, then waits as `until` does. */
    after(pressed, wanted) {
      terminal.press(pressed);
      return terminal.until(wanted);
    },
  };

  pty.onData((chunk) => {
    terminal.output += chunk;
    chunks++;
    shown = shown.then(async () => {
      if (settings.bytesPerSecond) await delay((Buffer.byteLength(chunk) / settings.bytesPerSecond) * 1000);
      await model.feed(chunk);
    });
    wake();
  });
  onTestFinished(async () => {
    closeSync(programEnd);
    if (running) pty.kill('SIGKILL');
    await terminal.exited;
  });
  return terminal;
}

export const tintypeIn = (cwd, words = [], options = {}) =>
  inTerminal(cwd, [process.execPath, cli, ...words], options);

/** Opens the browser, and waits for its tree. */
export async function browse(cwd, words = [], options = {}) {
  const terminal = tintypeIn(cwd, words, options);
  await terminal.until(/\d photos?[^]*\? help/);
  return terminal;
}

/** For a scenario that has nothing to do with pictures, which take most of a start. */
export const withoutPictures = ['--graphics', 'none'];

export async function expectPictures(terminal, count) {
  await terminal.idle();
  expect(await terminal.pictures()).toHaveLength(count);
}
