// Installs and builds when either is missing or out of date, so that `npm start` and `npm test` work in a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { reclaimGlobalFolder, refillGlobalFolder } from './git-install.js';
import { noticesPath } from './notices.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const globalFolder = reclaimGlobalFolder();

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function install() {
  // During `npm install -g git+…` the outer npm's global flag and prefix leak in through the environment.
  const leaked = /^npm_config_(global|location|prefix|local_prefix|omit|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !leaked.test(name)));
  const { status } = spawnSync(
    'npm',
    ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'],
    {
      env,
      stdio: ['ignore', 2, 2],
      shell: process.platform === 'win32',
    },
  );
  if (status !== 0) process.exit(status ?? 1);
}

const sources = ['source', 'scripts'].flatMap((folder) => [
  folder,
  ...readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
]);
const inputs = ['cli.tsx', 'package.json', 'package-lock.json', ...sources];
const built = Math.min(modified('dist/cli.js'), modified(noticesPath));

if (globalFolder || !existsSync('node_modules/esbuild')) install();
if (process.argv.includes('--rebuild') || inputs.some((path) => modified(path) > built)) {
  await import('./build.js');
}
if (globalFolder) refillGlobalFolder(globalFolder);
