import { setTimeout } from 'node:timers/promises';
import { realPath, stampOf, statOf } from '../../system/files/files.js';
import { filesOpenForWriting } from '../../system/files/writers.js';

/** A file that was written to this recently is watched for as long again. */
const quietMilliseconds = 500;

/** Those of the files that another program is still writing. A copy of one would be verified, and yet incomplete. */
export async function unsettledAmong(paths: readonly string[], signal: AbortSignal): Promise<Set<string>> {
  const fresh = paths.flatMap((path) => {
    const stats = statOf(path);
    return stats && Math.abs(Date.now() - stats.mtimeMs) < quietMilliseconds
      ? { path, stamp: stampOf(stats) }
      : [];
  });
  if (fresh.length > 0) await setTimeout(quietMilliseconds, undefined, { signal });
  const grown = fresh.filter(({ path, stamp }) => {
    const stats = statOf(path);
    return stats && stampOf(stats) !== stamp;
  });
  const open = filesOpenForWriting();
  return new Set([...grown.map(({ path }) => path), ...paths.filter((path) => open.has(realPath(path)))]);
}
