import { chmod, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCode } from '../errors.js';
import { entryAt, listNames } from './files.js';
import { onDisk } from './names.js';

/** Lets its owner write in a folder, which is needed to empty it, or to move it to another. */
export async function makeWritable(folder: string): Promise<void> {
  const mode = entryAt(folder)?.mode ?? 0o700;
  if ((mode & 0o700) !== 0o700) await chmod(onDisk(folder), (mode & 0o7777) | 0o700);
}

async function unlock(path: string): Promise<void> {
  if (!entryAt(path)?.isDirectory()) return;
  await makeWritable(path);
  for (const name of listNames(path)) await unlock(join(path, name));
}

/** Removes a file or folder, even if there are read-only folders in it. One that is missing is no failure. */
export async function removeTree(path: string): Promise<void> {
  const remove = (): Promise<void> => rm(onDisk(path), { recursive: true, force: true });
  try {
    await remove();
  } catch (error) {
    if (errorCode(error) !== 'EACCES') throw error;
    await unlock(path).catch(() => undefined); // It may be another user's, and then the next line says so.
    await remove();
  }
}
