// Runs the built program once for each message, as if in a new process. Loading Node's own modules, sharp and SQLite
// takes longer than most commands do, so those stay loaded. The files of dist/ are evaluated afresh each time, so
// no variable of tintype's passes from one command to the next. Its index does stay open, as if another run had it.
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { build, stop } from 'esbuild';

const [node, , cli, endMark] = process.argv;

/** A function can't hold `import` statements. */
const requirePackages = {
  name: 'require-packages',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^./]/ }, ({ path }) => ({ path, namespace: 'package' }));
    onLoad({ filter: /./, namespace: 'package' }, ({ path }) => ({
      contents: `module.exports = requirePackage('${path}');`,
    }));
  },
};

/** A module is evaluated only once, so the files of dist/ are joined into the body of a function. */
async function programAsFunction() {
  const { outputFiles } = await build({
    entryPoints: [cli],
    bundle: true,
    write: false,
    format: 'esm',
    define: { 'import.meta': 'importMeta' },
    plugins: [requirePackages],
    logLevel: 'error',
  });
  await stop();
  const body = outputFiles[0].text.replace(/^#!.*/, "'use strict';");
  const program = runInThisContext(`async (importMeta, requirePackage) => {${body}\n}`, cli);
  return () => program({ url: pathToFileURL(cli).href, dirname: dirname(cli) }, createRequire(cli));
}

const runProgram = await programAsFunction();

/** Gives the function that takes away the listeners that have been added since. */
function noteListeners(emitter) {
  const all = () =>
    emitter.eventNames().flatMap((name) => emitter.rawListeners(name).map((one) => [name, one]));
  const before = new Set(all().map(([, listener]) => listener));
  return () => {
    for (const [name, listener] of all()) if (!before.has(listener)) emitter.off(name, listener);
  };
}

const outputs = [process.stdout, process.stderr];
const hasWorkUnderWay = () => process.getActiveResourcesInfo().some((kind) => kind !== 'PipeWrap');
const { exit } = process;

process.on('message', async ({ cwd, words, env }) => {
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(cwd);
  process.argv = [node, cli, ...words];
  const restorers = [process, ...outputs].map(noteListeners);
  let status;
  process.exit = (code) => void (status = code);
  await runProgram();
  // What has just been closed is listed until the event loop has gone round in full.
  await nextTurn();
  await nextTurn();
  // Work that the program has left under way must end with it.
  if (hasWorkUnderWay()) exit(status);
  for (const restore of restorers) restore();
  process.chdir('/');
  for (const output of outputs) output.write(`${endMark}${status}\n`);
});
process.on('disconnect', () => exit());
