// What stands in the way of a step. A run asks before each one; a dry run and the history ask without taking any.
import { lstatSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Failure } from '../../system/errors.js';
import { ancestry, exists, listNames } from '../../system/files/files.js';
import { onDisk } from '../../system/files/names.js';
import { isOwnOutput, sealAt } from '../outputs/list.js';
import { isSetAside } from '../trash/set-aside.js';
import { storeName } from '../trash/store.js';
import { albumTotalsOf, filesInAlbum, hasMark, signatureOf, type Mark, type Signature } from './marks.js';
import type { Move, Step } from './steps.js';

export const isInTrash = (path: string): boolean =>
  /[\\/]\.tintype[\\/]trash[\\/]/.test(path) || isSetAside(basename(path));

export const nameIsTaken = (path: string): Failure =>
  new Failure({ path, cause: 'something else of that name is there', remedy: 'Rename or move that first' });

export interface Checking {
  /** Don't mind that a file is not as the change left it. */
  force?: boolean;
  /** Where the file lies now that will be at a path by then, if any will. */
  find?: (path: string) => string | undefined;
}

/** Undoing the copy of an album must not take with it what has been done there since, other than thumbnails. */
function refuseIfFilled(
  { from: album, files: count = Infinity, latest = Infinity }: Move,
  present: (path: string) => string | undefined,
): void {
  const files = filesInAlbum(present(album) ?? album).flatMap((name) => present(join(album, name)) ?? []);
  const isAsMade = (some: readonly string[]): boolean => {
    const now = albumTotalsOf(some);
    return now.files <= count && now.latest <= latest;
  };
  if (isAsMade(files) || isAsMade(files.filter((file) => !sealAt(file)))) return;
  throw new Failure({
    path: album,
    cause: 'files have been changed or put into it since',
    remedy: 'Move them out, or add --force to move it to the trash with them',
  });
}

const whyNotInTrash = (path: string): string =>
  ancestry(path).some((above) => basename(above) === storeName && exists(above))
    ? 'it is no longer in the trash'
    : 'it is no longer in the trash, or its drive is not connected';

/** Throws what is in the way. */
export function checkStep(step: Step, { force, find = (path) => path }: Checking): void {
  const present = (path: string): string | undefined => {
    const now = find(path);
    return now !== undefined && exists(now) ? now : undefined;
  };
  const need = (path: string, signature?: Signature, mark?: Mark): void => {
    const now = present(path);
    if (!now && isInTrash(path)) throw new Failure({ cause: whyNotInTrash(path) });
    if (!now)
      throw new Failure({
        path,
        cause: 'it is no longer there',
        remedy: 'Connect its drive, or move it back',
      });
    if (force) return;
    if (step.kind === 'move' && step.isOutput && !isInTrash(now) && isOwnOutput(now)) return;
    const remedy = 'Undo any later change to it first, or add --force';
    if (signature && signatureOf(lstatSync(onDisk(now))).join() !== signature.join())
      throw new Failure({
        path,
        cause: 'it has been changed since',
        remedy: `${remedy}, which keeps this version in the trash`,
      });
    if (mark && !isInTrash(path) && !hasMark(now, mark))
      throw new Failure({
        path,
        cause: 'it has been changed since, or another has taken its name',
        remedy: `${remedy} to move it all the same`,
      });
  };
  if (step.kind === 'move') {
    need(step.from, step.expect, step.mark);
    if (present(step.to)) throw nameIsTaken(step.to);
    if (step.files !== undefined && !force && isInTrash(step.to)) refuseIfFilled(step, present);
  } else if (step.kind === 'swap') {
    need(step.incoming);
    need(step.path, step.expect);
  } else if (step.kind === 'rmdir' && step.strict) {
    const now = present(step.path);
    if (now && listNames(now).some((name) => name !== storeName && present(join(step.path, name))))
      throw new Failure({ cause: 'the album is no longer empty', remedy: 'Delete it instead' });
  }
}
