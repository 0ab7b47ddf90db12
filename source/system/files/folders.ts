import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import envPaths from 'env-paths';

/** Where tintype keeps its own files: the platform's usual places, or all under `TINTYPE_HOME`. */
export function ownFolder(kind: 'config' | 'cache' | 'data'): string {
  const home = process.env['TINTYPE_HOME'];
  return home ? resolve(home, kind) : envPaths('tintype', { suffix: '' })[kind];
}

/** For paths that no shell has seen: those in settings, and those typed into the browser. */
export const expandHome = (path: string): string =>
  /^~($|[\\/])/.test(path) ? join(homedir(), path.slice(1)) : path;
