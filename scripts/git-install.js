// `npm install -g git+…` prepares its temporary clone with a nested npm, into which the global flag leaks. That npm
// sets aside the folder that the outer one is filling, and puts a link to the clone there, which is soon dangling.
import {
  cpSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  existsSync,
  lstatSync,
  realpathSync,
  renameSync,
  rmSync,
  unlinkSync,
} from 'node:fs';
import { join } from 'node:path';

/** Puts the folder back, and gives its path, if this is such a clone. */
export function reclaimGlobalFolder() {
  const { _PACOTE_NO_PREPARE_: isNested, npm_config_global_prefix: prefix } = process.env;
  if (!isNested || !prefix) return undefined;
  const modules = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const folder = join(modules, 'tintype');
  if (
    !existsSync(folder) ||
    !lstatSync(folder).isSymbolicLink() ||
    realpathSync(folder) !== realpathSync('.')
  )
    return undefined;
  const setAside = readdirSync(modules).find((name) => name.startsWith('.tintype-'));
  unlinkSync(folder);
  try {
    renameSync(join(modules, setAside ?? '.tintype-'), folder);
  } catch {
    // Nothing was set aside, or the outer npm has already made the folder again.
    mkdirSync(folder, { recursive: true });
  }
  return folder;
}

/** What the outer npm unpacked while the link was there is lost, so the clone's own packages take its place. */
export function refillGlobalFolder(folder) {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  for (const [path, { dev }] of Object.entries(packages)) {
    if (!path || dev || !existsSync(path)) continue;
    rmSync(join(folder, path), { recursive: true, force: true });
    cpSync(path, join(folder, path), { recursive: true, verbatimSymlinks: true });
  }
}
