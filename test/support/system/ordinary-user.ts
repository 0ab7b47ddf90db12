// Permissions mean nothing to root, so under root these tests run the program as another user.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folderWith } from '../folders.js';
import { cli } from '../program.js';

const isRoot = process.getuid() === 0;
const nobody = 65_534;

/** Options for `tintype`. Node and the program are copied, since that user may not be able to reach them. */
export async function asOrdinaryUser() {
  if (!isRoot) return {};
  chmodSync(process.env.TINTYPE_TEST_ROOT, 0o755);
  const [project, copy] = [dirname(dirname(cli)), await folderWith()];
  const packages = [
    'sharp',
    '@img',
    'semver',
    'detect-libc',
    'libsql',
    '@libsql',
    '@neon-rs',
    '@napi-rs',
  ].map((name) => `node_modules/${name}`);
  for (const name of ['dist', 'package.json', ...packages].filter((one) => existsSync(join(project, one)))) {
    cpSync(join(project, name), join(copy, name), { recursive: true });
  }
  cpSync(process.execPath, join(copy, 'node'));
  execFileSync('chmod', ['-R', 'a+rX', copy]);
  return { uid: nobody, gid: nobody, executable: join(copy, 'node'), program: join(copy, 'dist/cli.js') };
}

/** Gives a folder, and this test's home, to that user. */
export function handOver(folder) {
  if (isRoot) execFileSync('chown', ['-R', `${nobody}:${nobody}`, folder, process.env.TINTYPE_HOME]);
  return folder;
}
