// A virtual X display: the programs on it, its keyboard, and photographs of it.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

export const fullSize = { width: 1280, height: 860 };

/** Xvfb keeps the screen in an XWD file: a header, a colour table, and then blue, green, red and a spare byte. */
function photographOf(file) {
  const bytes = readFileSync(file);
  const start = bytes.readUInt32BE(0) + bytes.readUInt32BE(76) * 12;
  return { ...fullSize, data: bytes.subarray(start) };
}

export async function openDisplay(folder, environment) {
  const screen = `${fullSize.width}x${fullSize.height}x24`;
  const words = ['-displayfd', '1', '-nolisten', 'tcp', '-nocursor', '-noreset', '-fbdir', folder];
  const server = spawn('Xvfb', [...words, '-screen', '0', screen], { stdio: ['ignore', 'pipe', 'ignore'] });
  const [number] = await once(server.stdout, 'data');
  const env = { ...environment, DISPLAY: `:${String(number).trim()}` };
  const xdotool = (...words) =>
    execFileSync('xdotool', words.map(String), { env, encoding: 'utf8', timeout: 60_000 });
  let terminal;
  let window;

  /** A terminal may have several windows, and the one that matters is the largest. */
  function largestWindow() {
    const search = ['search', '--onlyvisible', '--maxdepth', '1', '--name', '', 'getwindowgeometry', '%@'];
    // It fails if a passing window closes while it looks, and then the caller looks again.
    const { stdout: found } = spawnSync('xdotool', search, { env, encoding: 'utf8' });
    const windows = [...found.matchAll(/Window (\d+)\n.*\n\s*Geometry: (\d+)x(\d+)/g)];
    return windows
      .slice(1)
      .toSorted((a, b) => b[2] * b[3] - a[2] * a[3])
      .find((each) => each[2] > 200)?.[1];
  }

  return {
    async start([program, ...words]) {
      const log = openSync(join(folder, 'terminal.log'), 'w');
      terminal = spawn(program, words, { env, cwd: folder, detached: true, stdio: ['ignore', log, log] });
      for (const giveUp = performance.now() + 90_000; !(window = largestWindow());) {
        if (performance.now() > giveUp) throw new Error(`${program} never opened a window`);
        if (terminal.exitCode !== null) throw new Error(`${program} ended before it had a window`);
        await delay(100);
      }
      this.resize(fullSize);
      xdotool('mousemove', 60, 400, 'windowfocus', '--sync', window);
    },
    resize: ({ width, height }) => xdotool('windowmove', window, 0, 0, 'windowsize', window, width, height),
    /** By xdotool's names. */
    press: (...keys) => xdotool('key', '--delay', 12, ...keys),
    photograph: () => photographOf(join(folder, 'Xvfb_screen0')),
    /** Of the terminal's own process. */
    megabytes: () => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(terminal.pid)])) / 1024,
    async close() {
      if (terminal?.exitCode === null && terminal.signalCode === null) {
        const force = setTimeout(() => terminal.kill('SIGKILL'), 5000);
        process.kill(-terminal.pid, 'SIGTERM');
        await once(terminal, 'exit');
        clearTimeout(force);
      }
      server.kill();
      await once(server, 'exit');
    },
  };
}
