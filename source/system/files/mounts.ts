import { readFileSync } from 'node:fs';
import { Failure } from '../errors.js';
import { ancestry, entryAt, isWithin, realPath, statOf, unlessRefused } from './files.js';

/** Only Linux tells, and only there can one drive be mounted within itself. */
export const mountPoints = (): string[] =>
  (unlessRefused(() => readFileSync('/proc/self/mountinfo', 'utf8')) ?? '')
    .split('\n')
    .flatMap((line) => line.split(' ')[4] ?? [])
    .map((path) =>
      path.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(parseInt(code, 8))),
    );

/** Gives the test for whether a folder is on the same mount as this one: unplugged with it, and a rename away. */
export function onMountOf(folder: string): (other: string) => boolean {
  const points = new Set(mountPoints());
  const mountOf = (path: string): string =>
    `${statOf(path)?.dev ?? ''} ${ancestry(realPath(path)).find((above) => points.has(above)) ?? ''}`;
  const mount = mountOf(folder);
  return (other) => mountOf(other) === mount;
}

/** Removing such a folder would empty the drive as well. */
export function refuseIfHoldsMount(folder: string): void {
  const real = entryAt(folder)?.isDirectory() && realPath(folder);
  const path = real && mountPoints().find((point) => isWithin(point, real));
  if (path) throw new Failure({ path, cause: 'a drive is mounted there', remedy: 'Unmount it first' });
}
