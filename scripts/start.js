// Runs the built program; with no arguments, on a scratch copy of the sample library.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

function run(words, options) {
  const { status } = spawnSync(process.execPath, [inProject('dist/cli.js'), ...words], {
    stdio: 'inherit',
    ...options,
  });
  process.exitCode = status ?? 1;
}

const words = process.argv.slice(2);
if (words.length > 0) {
  // npm runs scripts in the project's folder; paths were typed for the folder that npm was started in.
  run(words, { cwd: process.env.INIT_CWD });
} else {
  const scratch = mkdtempSync(join(tmpdir(), 'tintype-'));
  const library = join(scratch, 'Sample library');
  cpSync(inProject('fixtures/library'), library, { recursive: true, preserveTimestamps: true });
  run([], { cwd: library, env: { ...process.env, TINTYPE_HOME: join(scratch, 'home') } });
  rmSync(scratch, { recursive: true, force: true });
}
