import { randomUUID } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onDisk } from '../system/names.js';

/** Gives `work` a private, hidden folder inside `parent`, and removes it afterwards whatever happens. */
export async function withScratchFolder<Result>(
  work: (folder: string) => Promise<Result>,
  parent = tmpdir(),
): Promise<Result> {
  const folder = join(parent, `.tintype-${randomUUID()}.tmp`);
  await mkdir(onDisk(parent), { recursive: true });
  await mkdir(onDisk(folder), { mode: 0o700 });
  try {
    return await work(folder);
  } finally {
    await rm(onDisk(folder), { recursive: true, force: true });
  }
}
