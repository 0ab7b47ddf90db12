// A backup that follows a file into damage is worth nothing, so a change that no program would make is pointed out.
import { statSync } from 'node:fs';
import { isSidecarName } from '../../library/scan/records.js';
import { withFile } from '../../metadata/containers/bytes.js';
import { digest } from '../../system/files/files.js';
import { onDisk } from '../../system/files/names.js';
import type { Task } from '../../system/task.js';

const lastBytesBefore = (path: string, end: number): string =>
  withFile(path, (file) => digest(file.read(Math.max(0, end - 4096), Math.min(end, 4096))));

function signOfDamage(file: string, backup: string): string | undefined {
  if (isSidecarName(file)) return undefined;
  const [now, then] = [statSync(onDisk(file)), statSync(onDisk(backup))];
  if (now.size === then.size && Math.abs(now.mtimeMs - then.mtimeMs) < 1)
    return 'it differs from its backup, though their sizes and times are the same';
  const isStart =
    now.size < then.size && lastBytesBefore(file, now.size) === lastBytesBefore(backup, now.size);
  return isStart ? 'it is shorter than its backup' : undefined;
}

/** For a file that differs from its backup, before that is replaced. */
export function warnOfDamage(file: string, backup: string, { warn }: Task): void {
  const sign = signOfDamage(file, backup);
  const remedy = "Compare it with the earlier copy before you empty the backup's trash";
  if (sign) warn({ path: file, cause: `${sign}, so it may be damaged`, remedy });
}
