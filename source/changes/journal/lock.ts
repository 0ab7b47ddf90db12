// One change at a time. The lock dies with the process that held it.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Failure, explain } from '../../system/errors.js';
import { entryAt } from '../../system/files/files.js';
import { type Release, tryLockFile } from '../../system/files/locks.js';
import type { Task } from '../../system/task.js';
import { journalFolder } from './folder.js';

const refusal = (what: string, error: unknown): Failure =>
  new Failure(
    {
      path: journalFolder(),
      cause: `nothing was changed, because the journal cannot be ${what} (${explain(error).cause})`,
      remedy:
        (error instanceof Failure ? error.problem.remedy : undefined) ??
        'Mend that, or set TINTYPE_HOME to a folder that can be written',
    },
    error,
  );

function lockFile(): string {
  const path = join(journalFolder(), 'lock');
  try {
    mkdirSync(journalFolder(), { recursive: true, mode: 0o700 });
    // Closing a file gives up this process's locks on it, so a sound one is never opened here.
    if (entryAt(path)?.size !== 0) writeFileSync(path, '', { mode: 0o600 });
    return path;
  } catch (error) {
    throw refusal('written', error);
  }
}

/** `undefined` while another change is being made. */
export function tryLock(): Release | undefined {
  const path = lockFile();
  try {
    return tryLockFile(path);
  } catch (error) {
    throw refusal('locked', error);
  }
}

export async function lock(task: Task): Promise<Release> {
  for (;;) {
    const release = tryLock();
    if (release) return release;
    task.progress('Waiting for another change to end', 0);
    await setTimeout(20 + Math.random() * 30, undefined, { signal: task.signal });
  }
}
