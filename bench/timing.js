import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

const run = (program, words) =>
  execFileSync(program, words, { maxBuffer: 2 ** 30, stdio: ['ignore', 'pipe', 'pipe'] });

export const node = (...words) => run(process.execPath, words);

export const tintype = (...words) => node(cli, ...words);

/** Runs a program on every JPEG in a folder, `batch` files a call, on both cores. */
export const peer = (folder, batch, ...words) =>
  run('sh', [
    '-c',
    'folder=$0 batch=$1; shift; find "$folder" -name "*.jpg" -print0 | xargs -0 -P2 -n"$batch" "$@"',
    folder,
    String(batch),
    ...words,
  ]);

/**
 * Times each of several contenders in turn, round after round, and gives their medians in milliseconds. The first
 * round only warms the disk cache. A contender's `before` is not timed, nor is `check`, which is given its output.
 */
export async function race(contenders, rounds = 5) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const [name, { before, work, check }] of Object.entries(contenders)) {
      before?.();
      const start = performance.now();
      const output = work();
      if (round > 0) times[name].push(performance.now() - start);
      if (round === rounds) await check?.(output.toString());
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]));
}

/** The most memory that a command has resident, in megabytes. */
export function peakMemory(...words) {
  const report = `process.on('exit', () => console.log(process.resourceUsage().maxRSS))`;
  const lines = node('--import', `data:text/javascript,${report}`, cli, ...words)
    .toString()
    .trim()
    .split('\n');
  return Number(lines.at(-1)) / 1000;
}
