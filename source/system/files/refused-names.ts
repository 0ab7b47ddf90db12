// FAT, exFAT and Windows shares refuse some characters in a name, and report that as "no such file" or "invalid".
import { closeSync, openSync, rmSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { Failure, errorCode } from '../errors.js';
import { temporaryBeside } from './atomic-write.js';
import { nearestFolder } from './files.js';
import { onDisk } from './names.js';

const troublesome = /[\p{Cc}"*:<>?\\|]/gu;

/** Asks the drive itself, since nothing else tells what it allows. */
function refuses(folder: string, letter: string): boolean {
  const probe = onDisk(`${temporaryBeside(join(folder, 'probe'))}${letter}x`);
  try {
    closeSync(openSync(probe, 'wx'));
    rmSync(probe);
    return false;
  } catch (error) {
    return mayBeAboutName(error);
  }
}

const mayBeAboutName = (error: unknown): boolean =>
  ['ENOENT', 'EINVAL', 'EILSEQ'].includes(errorCode(error) ?? '');

/** The error, or its true cause if that is a name which could not be made on the way to one of these paths. */
export function withNameBlamed(error: unknown, targets: readonly string[]): unknown {
  if (!mayBeAboutName(error)) return error;
  const { path, dest = path } = error as { path?: string; dest?: string };
  for (const target of targets) {
    const folder = nearestFolder(dirname(target));
    for (const name of [...relative(folder, target).split(sep), basename(dest ?? '')]) {
      const letter = name.match(troublesome)?.find((one) => refuses(folder, one));
      if (letter === undefined) continue;
      return new Failure({
        cause: `the drive that it is going to does not allow "${letter}" in a name such as ${name}`,
        remedy: 'Rename it first, or choose another drive',
      });
    }
  }
  return error;
}
