// Takes a step on the disk, and after a crash finds out whether it was taken.
import { link, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { quickDigestOf } from '../../library/duplicates/find.js';
import { Failure, errorCode } from '../../system/errors.js';
import { flush, flushFolder } from '../../system/files/atomic-write.js';
import { digest, exists, isFolder, realPath, unlessRefused } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { refuseIfHoldsMount } from '../../system/files/mounts.js';
import { onDisk } from '../../system/files/names.js';
import { makeFolder, setAccess } from '../../system/permissions/access.js';
import {
  type Copying,
  copyChecked,
  haveSameContent,
  stampOfAll,
  stillBeingWritten,
} from '../mechanism/checked-copy.js';
import { isInStore, makeStoreFolder } from '../trash/store.js';
import { makeAlbum, removeAlbum } from './empty-albums.js';
import { checkStep, nameIsTaken } from './obstacles.js';
import { type Move, type Step, renamingPath } from './steps.js';

async function makeRoom(path: string): Promise<void> {
  if (exists(path)) throw nameIsTaken(path);
  if (!isFolder(dirname(path)))
    await (isInStore(dirname(path)) ? makeStoreFolder : makeFolder)(dirname(path));
}

/** Names that recovery can work out again: for a copy on its way to `path`, and for `path` on its way out. */
const copyingPath = (path: string): string => join(dirname(path), `.tintype-${digest(path)}.tmp`);
const removingPath = (path: string): string => join(dirname(path), `.tintype-${digest(path)}.gone`);

const remove = (path: string): Promise<void> => rm(onDisk(path), { recursive: true, force: true });

async function copyIntoPlace(from: string, to: string, copying: Copying, replacing = false): Promise<void> {
  const stamp = stampOfAll(from);
  try {
    await remove(copyingPath(to));
    await copyChecked(from, copyingPath(to), copying);
    if (stampOfAll(from) !== stamp) throw stillBeingWritten(from);
    if (!replacing) await makeRoom(to);
    await rename(onDisk(copyingPath(to)), onDisk(to));
  } catch (error) {
    await remove(copyingPath(to));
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

async function move(from: string, to: string, copying: Copying): Promise<void> {
  await makeRoom(to);
  if (await renamed(from, to)) return;
  refuseIfHoldsMount(from);
  await copyIntoPlace(from, to, copying);
  try {
    await rename(onDisk(from), onDisk(removingPath(from)));
  } catch (error) {
    if (exists(from)) await remove(to);
    throw error;
  }
  // The move is made by now. What can't be cleared away is a spare copy under a hidden name.
  await remove(removingPath(from)).catch(() => undefined);
}

async function swap(path: string, incoming: string, outgoing: string): Promise<void> {
  await makeRoom(outgoing);
  // Cards and some shares have no hard links.
  await link(onDisk(path), onDisk(outgoing)).catch(() => copyIntoPlace(path, outgoing, {}));
  try {
    if (await renamed(incoming, path)) return;
    await copyIntoPlace(incoming, path, {}, true);
  } catch (error) {
    if (await haveSameContent(path, outgoing)) await remove(outgoing);
    throw error;
  }
  // The swap is made by now. What can't be cleared away is a spare copy in the trash.
  await remove(incoming).catch(() => undefined);
}

/** It is opened, since a drive may go on saying for a moment that a name exists when its file has gone by another. */
export const hasLostTwin = (step: Step): boolean =>
  step.kind === 'move' && step.twin !== undefined && !unlessRefused(() => quickDigestOf(step.twin ?? ''));

async function moveDuplicate(step: Move, twin: string, copying: Copying): Promise<void> {
  const { from, to } = step;
  const kept = (why: string): Failure => new Failure({ path: from, cause: `it was kept, because ${why}` });
  if (!(await haveSameContent(realPath(from), realPath(twin))))
    throw kept('no separate copy of it could be verified');
  await flush(twin);
  await move(from, to, copying);
  if (!hasLostTwin(step)) return;
  await move(to, from, {});
  throw kept(`it and ${twin} are one file under two names`);
}

/** `force` goes ahead although a file is not as the change left it. */
export async function perform(step: Step, options: Copying & { force?: boolean } = {}): Promise<void> {
  checkStep(step, options);
  if (step.kind === 'move') {
    await (step.twin ? moveDuplicate(step, step.twin, options) : move(step.from, step.to, options));
    if (step.access) setAccess(step.to, step.access.after);
  } else if (step.kind === 'swap') {
    await swap(step.path, step.incoming, step.outgoing);
  } else if (step.kind === 'mkdir') {
    await makeAlbum(step.path, step.strict);
  } else {
    await removeAlbum(step.path).catch((error: unknown) => {
      if (step.strict && exists(step.path)) throw error;
    });
  }
}

/** After a crash: whether a step took effect. If it was half done, the spare copy that it left is cleared away. */
export async function recoverStep(step: Step): Promise<boolean> {
  if (step.kind === 'move') {
    const { from, to } = step;
    await remove(copyingPath(to));
    // A name that is only passed through may have been left again by the next step.
    if ((exists(to) || to === renamingPath(from)) && !exists(from)) {
      await remove(removingPath(from));
      return true;
    }
    const identities = new Identities();
    if ((await haveSameContent(from, to)) && identities.entry(from) !== identities.entry(to))
      await remove(to);
    return false;
  }
  if (step.kind !== 'swap') return exists(step.path) === (step.kind === 'mkdir');
  const { path, incoming, outgoing } = step;
  await Promise.all([remove(copyingPath(path)), remove(copyingPath(outgoing))]);
  if (!exists(outgoing) || !exists(incoming)) return exists(outgoing);
  const begunOnly = await haveSameContent(path, outgoing);
  if (begunOnly || (await haveSameContent(path, incoming))) await remove(begunOnly ? outgoing : incoming);
  return !begunOnly;
}
