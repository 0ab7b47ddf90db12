import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorCode } from '../errors.js';
import { digest, listNames } from './files.js';
import { ownFolder } from './folders.js';

const remove = (folder: string): Promise<void> => rm(folder, { recursive: true, force: true });

function hasEnded(processId: number): boolean {
  try {
    return !process.kill(processId, 0);
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

/** Also clears away those of processes that were killed. A home may be shared between machines. */
async function makeIn(parent: string): Promise<string> {
  const prefix = `tintype-scratch-${digest(hostname()).slice(0, 6)}-`;
  await mkdir(parent, { recursive: true, mode: 0o700 });
  for (const name of listNames(parent)) {
    if (!name.startsWith(prefix) || !hasEnded(parseInt(name.slice(prefix.length)))) continue;
    await remove(join(parent, name)).catch(() => undefined); // It may be another user's.
  }
  return mkdtemp(join(parent, `${prefix}${process.pid}-`));
}

/**
 * Gives `work` a private folder, and removes it afterwards whatever happens. It lies in the cache where that
 * can be written, since the system's temporary folder is often memory, and a camera's files may not fit.
 */
export async function withScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await makeIn(join(ownFolder('cache'), 'scratch')).catch(() => makeIn(tmpdir()));
  try {
    return await work(folder);
  } finally {
    await remove(folder);
  }
}
