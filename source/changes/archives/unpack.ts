// The way in for the archives that `export` makes, and for any other zip file.
import { createWriteStream } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { temporaryBeside } from '../../system/files/atomic-write.js';
import { onDisk } from '../../system/files/names.js';
import type { Secrets } from './age.js';
import type { Unpacked } from './unzip.js';

/** The comment of a zip of originals starts so, and goes on with the version of its layout. */
export const backupLabel = 'tintype backup ';

export const isEncryptedArchive = (path: string): boolean => /\.zip\.age$/i.test(path);

/** Goes by the name alone. */
export const isArchive = (path: string): boolean => /\.zip$/i.test(path) || isEncryptedArchive(path);

/**
 * Unpacks into a folder, which is made private if it is new. Entries that were left out come back as problems;
 * an archive that can't be opened at all, or is past a limit, throws.
 */
export async function unpackArchive(
  path: string,
  folder: string,
  { signal, ...secrets }: Secrets & { signal?: AbortSignal } = {},
): Promise<Unpacked> {
  const { unzip } = await import('./unzip.js');
  await mkdir(onDisk(folder), { recursive: true, mode: 0o700 });
  if (!isEncryptedArchive(path)) return unzip(path, folder, { name: path, signal });

  // A zip file's directory is at its end, so it can't be unpacked as it is decrypted.
  const { decrypt } = await import('./age.js');
  const clear = temporaryBeside(join(folder, 'archive'));
  try {
    const content = await decrypt(path, secrets);
    await pipeline(content, createWriteStream(onDisk(clear), { mode: 0o600 }), { signal });
    return await unzip(clear, folder, { name: path, signal });
  } finally {
    await rm(onDisk(clear), { force: true });
  }
}
