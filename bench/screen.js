// The browser in a measuring terminal that also keeps the text on its screen, to tell when a key has had its effect.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import xterm from '@xterm/headless';
import { inTerminal, window } from './terminal.js';
import { cli } from './timing.js';

/** `before` is a program to start it with, such as `env`. It opens at the top, wherever the last run ended. */
export function onScreen(words, home, before = []) {
  rmSync(join(home, 'cache', 'places'), { recursive: true, force: true });
  const session = inTerminal([...before, process.execPath, cli, ...words], home);
  const screen = new xterm.Terminal({ ...window, allowProposedApi: true });
  const seen = new WeakSet();
  /** The cursor's line in a list starts with `>`. */
  function lineAt(row) {
    const line = screen.buffer.active.getLine(row);
    const cell = line.getCell(window.cols - 50);
    return (cell.isInverse() || !cell.isBgDefault() ? '>' : '') + line.translateToString();
  }
  const text = () => Array.from({ length: window.rows }, (_, row) => lineAt(row)).join('\n');

  /** When the screen first showed a pattern, in milliseconds since the last key. */
  async function shows(pattern, patience = 20_000) {
    const deadline = performance.now() + patience;
    for (let time = 0; ;) {
      if (pattern.test(text())) return time;
      const chunk = session.chunks.find((each) => !seen.has(each));
      if (chunk) {
        seen.add(chunk);
        time = chunk.time;
        await new Promise((written) => screen.write(chunk.text, written));
      } else if (performance.now() > deadline)
        throw new Error(`The screen never showed ${pattern}:\n${text()}`);
      else await delay(1);
    }
  }

  return {
    session,
    shows,
    async after(keys, pattern) {
      for (const chunk of session.chunks) if (!seen.has(chunk)) screen.write(chunk.text);
      const written = new Promise((done) => screen.write('', done));
      session.press(keys);
      await written;
      return shows(pattern);
    },
    /** The most megabytes that it has had resident. */
    peakMemory: () =>
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${session.pid}/status`, 'latin1'))[1]) / 1000,
    /** The seconds for which all its threads have run. */
    cpuSeconds() {
      const [user, system] = readFileSync(`/proc/${session.pid}/stat`, 'latin1')
        .split(') ')[1]
        .split(' ')
        .slice(11);
      return (Number(user) + Number(system)) / Number(execFileSync('getconf', ['CLK_TCK']));
    },
  };
}
