// The only operations ever done to originals. Each has an inverse, none destroys anything, and after a crash the
// disk shows whether one happened. They are stored in the journal, so their shape is a promise.
import type { Stats } from 'node:fs';
import { link, mkdir, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { flush, flushFolder } from '../../system/atomic-write.js';
import { Failure, errorCode } from '../../system/errors.js';
import { digest, entryAt, exists, isFolder, isSameFile, realPath } from '../../system/files.js';
import { nameKey, onDisk } from '../../system/names.js';
import { makeAlbum, removeAlbum } from './albums.js';
import { PastUndoing } from './past-undoing.js';
import { copyChecked, haveSameContent, stampOfAll, stillBeingWritten } from '../transfer.js';

/** A file's size and modification time, by which to tell that another program has changed it. */
export type Signature = [bytes: number, modified: number];

export const signatureOf = ({ size, mtimeMs }: Stats): Signature => [size, Math.round(mtimeMs)];

export type Step =
  /** `made` is for a file that the change created; `twin` for one that may go only while an identical one exists. */
  | { kind: 'move'; from: string; to: string; made?: Signature; expect?: Signature; twin?: string }
  /** What is at `path` goes to `outgoing`, and `incoming` takes its place. At no moment is `path` missing. */
  | { kind: 'swap'; path: string; incoming: string; outgoing: string; expect: Signature; made: Signature }
  /** Only a `strict` one minds that a folder is already there, or is not empty. */
  | { kind: 'mkdir' | 'rmdir'; path: string; strict?: boolean };

export function inverse(step: Step): Step {
  if (step.kind === 'move') return { kind: 'move', from: step.to, to: step.from, expect: step.made };
  if (step.kind !== 'swap') return { ...step, kind: step.kind === 'mkdir' ? 'rmdir' : 'mkdir' };
  return { ...step, incoming: step.outgoing, outgoing: step.incoming, expect: step.made, made: step.expect };
}

const inTrash = (path: string): boolean => /[\\/]\.tintype[\\/]trash[\\/]/.test(path);

function need(path: string, expected?: Signature): void {
  const stats = entryAt(path);
  if (!stats && inTrash(path))
    throw new PastUndoing({ cause: 'it is no longer in the trash, or its drive is not connected' });
  if (!stats)
    throw new PastUndoing({
      path,
      cause: 'it is no longer there',
      remedy: 'If it has been moved, move it back first',
    });
  if (expected && signatureOf(stats).join() !== expected.join()) {
    const remedy = 'Undo any later change to it first, or add --force, which keeps this version in the trash';
    throw new Failure({ path, cause: 'it has been changed since', remedy });
  }
}

async function makeRoom(path: string): Promise<void> {
  if (exists(path))
    throw new Failure({
      path,
      cause: 'something else of that name is there',
      remedy: 'Rename or move that first',
    });
  if (!isFolder(dirname(path)))
    await mkdir(onDisk(dirname(path)), { recursive: true, mode: inTrash(path) ? 0o700 : 0o777 });
}

/** Names that recovery can work out again: for a copy on its way to `path`, and for `path` on its way out. */
const arriving = (path: string): string => join(dirname(path), `.tintype-${digest(path)}.tmp`);
const leaving = (path: string): string => join(dirname(path), `.tintype-${digest(path)}.gone`);

/** What a file is called between two names that differ only in case. */
export const passing = (path: string): string =>
  join(dirname(path), `.tintype-${digest(nameKey(basename(path)))}.renaming`);

const remove = (path: string): Promise<void> => rm(onDisk(path), { recursive: true, force: true });

async function copyIntoPlace(
  from: string,
  to: string,
  signal?: AbortSignal,
  replacing = false,
): Promise<void> {
  const stamp = stampOfAll(from);
  try {
    await remove(arriving(to));
    await copyChecked(from, arriving(to), signal);
    if (stampOfAll(from) !== stamp) throw stillBeingWritten(from);
    if (!replacing) await makeRoom(to);
    await rename(onDisk(arriving(to)), onDisk(to));
  } catch (error) {
    await remove(arriving(to));
    throw error;
  }
  await flushFolder(dirname(to));
}

/** Gives false where the two are on different file systems. */
async function renamed(from: string, to: string): Promise<boolean> {
  try {
    await rename(onDisk(from), onDisk(to));
    return true;
  } catch (error) {
    if (errorCode(error) === 'EXDEV') return false;
    throw error;
  }
}

async function move(from: string, to: string, signal?: AbortSignal): Promise<void> {
  await makeRoom(to);
  if (await renamed(from, to)) return;
  await copyIntoPlace(from, to, signal);
  try {
    await rename(onDisk(from), onDisk(leaving(from)));
  } catch (error) {
    if (exists(from)) await remove(to);
    throw error;
  }
  // The move is made by now. What can't be cleared away is a spare copy under a hidden name.
  await remove(leaving(from)).catch(() => undefined);
}

async function swap(path: string, incoming: string, outgoing: string): Promise<void> {
  await makeRoom(outgoing);
  // Cards and some shares have no hard links.
  await link(onDisk(path), onDisk(outgoing)).catch(() => copyIntoPlace(path, outgoing));
  try {
    if (await renamed(incoming, path)) return;
    await copyIntoPlace(incoming, path, undefined, true);
  } catch (error) {
    if (await haveSameContent(path, outgoing)) await remove(outgoing);
    throw error;
  }
  // The swap is made by now. What can't be cleared away is a spare copy in the trash.
  await remove(incoming).catch(() => undefined);
}

async function needTwin(path: string, twin: string): Promise<void> {
  if (realPath(path) === realPath(twin) || !(await haveSameContent(realPath(path), realPath(twin)))) {
    throw new Failure({
      path,
      cause: 'it was kept, because no separate copy of it could be verified',
      remedy: 'Import it again',
    });
  }
  await flush(twin);
}

/** `force` moves a file to the trash even though it has been changed. */
export async function perform(
  step: Step,
  { force, signal }: { force?: boolean; signal?: AbortSignal } = {},
): Promise<void> {
  if (step.kind === 'move') {
    need(step.from, force ? undefined : step.expect);
    if (step.twin) await needTwin(step.from, step.twin);
    await move(step.from, step.to, signal);
  } else if (step.kind === 'swap') {
    need(step.incoming);
    need(step.path, force ? undefined : step.expect);
    await swap(step.path, step.incoming, step.outgoing);
  } else if (step.kind === 'mkdir') {
    await makeAlbum(step.path, step.strict);
  } else {
    await removeAlbum(step.path).catch((error: unknown) => {
      if (!step.strict || !exists(step.path)) return;
      if (errorCode(error) !== 'ENOTEMPTY') throw error;
      throw new PastUndoing({ cause: 'the album is no longer empty', remedy: 'Delete it instead' });
    });
  }
}

/** After a crash: whether a step took effect. If it was half done, the spare copy that it left is cleared away. */
export async function settle(step: Step): Promise<boolean> {
  if (step.kind === 'move') {
    const { from, to } = step;
    await remove(arriving(to));
    // A name that is only passed through may have been left again by the next step.
    if ((exists(to) || to === passing(from)) && !exists(from)) {
      await remove(leaving(from));
      return true;
    }
    const [source, copy] = [entryAt(from), entryAt(to)];
    if (source && copy && !isSameFile(source, copy) && (await haveSameContent(from, to))) await remove(to);
    return false;
  }
  if (step.kind !== 'swap') return exists(step.path) === (step.kind === 'mkdir');
  const { path, incoming, outgoing } = step;
  await Promise.all([remove(arriving(path)), remove(arriving(outgoing))]);
  if (!exists(outgoing) || !exists(incoming)) return exists(outgoing);
  const begunOnly = await haveSameContent(path, outgoing);
  if (begunOnly || (await haveSameContent(path, incoming))) await remove(begunOnly ? outgoing : incoming);
  return !begunOnly;
}
