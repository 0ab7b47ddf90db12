// A terminal for measuring: a real pty that answers questions, notes when each piece of output came, and draws nothing.
import { setTimeout as delay } from 'node:timers/promises';
import { spawn } from '@lydell/node-pty';

export const window = { cols: 160, rows: 48 };
export const cell = { width: 10, height: 20 };

const answers = [
  ['\x1b[16t', `\x1b[6;${cell.height};${cell.width}t`],
  ['\x1b]11;?', '\x1b]11;rgb:0000/0000/0000\x1b\\'],
  ['\x1b[5n', '\x1b[0n'],
  ['\x1b[c', '\x1b[?62;22c'],
];

/** Times are in milliseconds since the last key or, before any, since the start. */
export function inTerminal([program, ...words], home) {
  const env = {
    PATH: process.env.PATH,
    HOME: process.env.HOME,
    TINTYPE_HOME: home,
    TERM: 'xterm-256color',
    COLORTERM: 'truecolor',
  };
  const session = { chunks: [], since: performance.now(), wake: () => undefined };
  const pty = spawn(program, words, { ...window, env });
  const exited = new Promise((resolve) =>
    pty.onExit(({ exitCode }) => resolve({ exitCode, time: performance.now() - session.since })),
  );
  let tail = '';
  pty.onData((text) => {
    session.chunks.push({ text, time: performance.now() - session.since });
    for (const [query, answer] of answers)
      if ((tail.slice(1 - query.length) + text).includes(query)) pty.write(answer);
    tail = (tail + text).slice(-8);
    session.wake();
  });

  return Object.assign(session, {
    pid: pty.pid,
    exited,
    output: () => session.chunks.map(({ text }) => text).join(''),
    press(keys) {
      Object.assign(session, { chunks: [], since: performance.now() });
      pty.write(keys);
    },
    /** The time at which the output first held each pattern in turn. */
    async until(...patterns) {
      const late = delay(60_000, 'late', { ref: false });
      let [text, time] = ['', 0];
      for (let index = 0; patterns.length > 0;) {
        const found = text.search(patterns[0]);
        if (found >= 0) [text, patterns] = [text.slice(found), patterns.slice(1)];
        else if (index < session.chunks.length)
          [text, time] = [text.slice(-200) + session.chunks[index].text, session.chunks[index++].time];
        else if (
          (await Promise.race([late, new Promise((resolve) => (session.wake = resolve))])) === 'late'
        ) {
          throw new Error(`${program} never sent ${patterns[0]}`);
        }
      }
      return time;
    },
    async quiet(milliseconds) {
      for (let count = -1; count !== session.chunks.length; await delay(milliseconds))
        count = session.chunks.length;
    },
    async quit() {
      pty.write('\x03');
      await exited;
    },
  });
}
