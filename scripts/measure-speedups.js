// Times what each trick in source/terminal/speedups/README.md saves, by leaving it out.
//   npm run build && node scripts/measure-speedups.js [RUNS]
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { programOptions } from './program-options.js';

const runs = Number(process.argv[2] ?? 21);
// Inside the project, where a bundle finds sharp and #string-width.
const scratch = 'dist/measuring';

const timed = (prepare, work) => `${prepare};
  const start = process.cpuUsage();
  ${work};
  const { user, system } = process.cpuUsage(start);
  console.log((user + system) / 1000);`;

const samples = "import('./test/terminal/speedups/samples.js')";
const loadingInk = (undoing = '') =>
  timed(
    `const { Segmenter } = Intl, { fetch } = globalThis;
    const { withQuickGlobals } = await import('./source/terminal/speedups/globals.js')`,
    `(await withQuickGlobals(() => { ${undoing}; return ${samples}; })).renderRows(1)`,
  );
const layingOut = timed(`const { renderRows } = await ${samples}; renderRows(30)`, 'renderRows(300)');
const loadingSharp = timed('', "require('sharp')");

const without = (table, name) => Object.fromEntries(Object.entries(table).filter(([key]) => key !== name));
const unswapped = (name) => ({ alias: without(programOptions.alias, name) });

const cases = [
  ['Load Ink and lay out a row', loadingInk()],
  ['  with the real string-width', loadingInk(), unswapped('string-width')],
  ['  with the real ansi-tokenize', loadingInk(), unswapped('@alcalzone/ansi-tokenize')],
  ['  with the real segmenter', loadingInk('Intl.Segmenter = Segmenter')],
  ['  with fetch', loadingInk('globalThis.fetch = fetch')],
  ['Lay out 300 rows', layingOut],
  ['  with the real string-width', layingOut, unswapped('string-width')],
  ['  with the real ansi-tokenize', layingOut, unswapped('@alcalzone/ansi-tokenize')],
  ["  with React's development build", layingOut, { define: { 'process.env.NODE_ENV': '"development"' } }],
  ['Load sharp', loadingSharp],
  ['  as ES modules', timed('', "await import('sharp')")],
];

try {
  for (const [index, [, contents, options]] of cases.entries()) {
    const stdin = { contents, resolveDir: '.' };
    await build({ ...programOptions, ...options, stdin, outdir: `${scratch}/${index}` });
  }
  // The cases take turns, so that a busy spell weighs on all alike.
  const rounds = Array.from({ length: runs }, () =>
    cases.map((_, index) => Number(execFileSync(process.execPath, [`${scratch}/${index}/stdin.js`]))),
  );
  console.log(
    `Milliseconds of CPU time on Node ${process.version}: the median of ${runs} runs, and the quartiles`,
  );
  for (const [index, [title]] of cases.entries()) {
    const times = rounds.map((round) => round[index]).sort((a, b) => a - b);
    const at = (share) => times[Math.round(share * (runs - 1))].toFixed(0);
    console.log(`${title.padEnd(36)}${at(0.5).padStart(5)}  (${at(0.25)} to ${at(0.75)})`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
