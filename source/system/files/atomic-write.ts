import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { followFolder, makeFolder } from '../permissions/access.js';
import { onDisk } from './names.js';

let count = 0;

/** A hidden name beside `path`, and so on its volume, that no other writer is using. */
export const temporaryBeside = (path: string): string =>
  join(dirname(path), `.tintype-${process.pid}-${threadId}-${count++}.tmp`);

/** Waits until a file's content has reached the disk. */
export async function flush(path: string): Promise<void> {
  const file = await open(onDisk(path), process.platform === 'win32' ? 'r+' : 'r');
  try {
    await file.sync();
  } finally {
    await file.close();
  }
}

interface Options {
  /** For its owner's eyes only, as are any folders made for it. */
  private?: boolean;
  /** If `produce` makes it private, it stays so in a shared folder. */
  keepsPrivate?: boolean;
  /** Survives a power cut. Caches and outputs that can be made again do without. */
  durable?: boolean;
  /** Puts the finished file where it belongs, if that takes more than a rename. */
  install?: (temporary: string) => Promise<void>;
}

/** Has `produce` write a temporary file, then puts that at `path` in one step. A failure leaves nothing behind. */
export async function produceAtomically(
  path: string,
  produce: (temporary: string) => Promise<void>,
  options: Options = {},
): Promise<void> {
  if (options.private) await mkdir(onDisk(dirname(path)), { recursive: true, mode: 0o700 });
  else await makeFolder(dirname(path));
  const temporary = temporaryBeside(path);
  try {
    await produce(temporary);
    if (!options.private) followFolder(temporary, dirname(path), options.keepsPrivate);
    if (options.durable) await flush(temporary);
    await (options.install?.(temporary) ?? rename(onDisk(temporary), onDisk(path)));
  } catch (error) {
    await rm(onDisk(temporary), { force: true });
    throw error;
  }
}

export function writeAtomically(
  path: string,
  content: string | Uint8Array,
  options: Options = {},
): Promise<void> {
  const mode = options.private ? 0o600 : 0o666;
  return produceAtomically(path, (temporary) => writeFile(onDisk(temporary), content, { mode }), options);
}

/** Waits until the names in a folder have reached the disk. Windows and some shares can't be asked to. */
export const flushFolder = (folder: string): Promise<void> => flush(folder).catch(() => undefined);
