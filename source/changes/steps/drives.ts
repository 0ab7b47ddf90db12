// A drive that is not connected leaves its mount point behind. What was put there would land on the drive beneath,
// and be hidden when the real one came back.
import { dirname } from 'node:path';
import { Failure } from '../../system/errors.js';
import { statOf } from '../../system/files/files.js';

function isMountPoint(folder: string): boolean {
  const device = statOf(folder)?.dev;
  return device !== undefined && device !== statOf(dirname(folder))?.dev;
}

/** Gives the function that finds the mount point of a folder, which need not exist yet. The root is none. */
export function driveFinder(): (folder: string) => string | undefined {
  const known = new Map<string, string | undefined>();
  const driveOf = (folder: string): string | undefined => {
    if (dirname(folder) === folder) return undefined;
    if (!known.has(folder)) known.set(folder, isMountPoint(folder) ? folder : driveOf(dirname(folder)));
    return known.get(folder);
  };
  return driveOf;
}

export function needDrives(drives: readonly string[] = []): void {
  const path = drives.find((drive) => !isMountPoint(drive));
  if (path) throw new Failure({ path, cause: 'no drive is connected there', remedy: 'Connect it first' });
}
