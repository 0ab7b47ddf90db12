// Turns a job into steps that are nothing but renames, by first writing all new content into the trash.
import { chmod, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { flush } from '../../system/files/atomic-write.js';
import { ancestry, exists, nearestFolder, realPath, stampOf } from '../../system/files/files.js';
import { nameKey, onDisk } from '../../system/files/names.js';
import { entriesOfMode } from '../../system/permissions/access-list.js';
import {
  accessOf,
  accessOnArrival,
  followFolder,
  isPrivate,
  setAccess,
} from '../../system/permissions/access.js';
import type { Task } from '../../system/task.js';
import type { Unit } from '../journal/format.js';
import { albumTotalsOf, filesInAlbum, markOf, signatureOf } from '../steps/marks.js';
import { type Step, renamingPath } from '../steps/steps.js';
import { setAsideNamer } from '../trash/set-aside.js';
import type { Slot, SlotKind } from '../trash/slots.js';
import { makeStoreFolder } from '../trash/store.js';
import { copyAccess, noticeablyAfter, setModified, stillBeingWritten } from './checked-copy.js';
import type { FileAction, Job } from './plan.js';

/** What the jobs of one change share while they are prepared. */
export interface Preparation {
  /** A new slot in the trash on the volume of `beside`. */
  newSlot: (beside: string, kind: SlotKind) => Promise<string>;
  /** Folders that didn't exist when the change began. Every unit that needs one makes it, and the last undone removes it. */
  newFolders: Set<string>;
  driveOf: (folder: string) => string | undefined;
  warn: Task['warn'];
}

function foldersFor(folder: string, { newFolders }: Preparation): Step[] {
  const missing = ancestry(folder).filter((path) => newFolders.has(path) || !exists(path));
  for (const path of missing) newFolders.add(path);
  return missing.reverse().map((path) => ({ kind: 'mkdir', path }));
}

/** With `diskIsFull`, what is deleted is set aside where it is, in place of going to a slot. */
export async function prepareJob(
  { files, actions, prepare }: Job,
  preparation: Preparation,
  diskIsFull = false,
): Promise<Unit> {
  const setAside = diskIsFull ? setAsideNamer() : undefined;
  const slots: Slot[] = [];
  const pathInSlot = async (path: string, kind: SlotKind, beside = path): Promise<string> => {
    const folder = dirname(path);
    let slot = slots.find((one) => one.folder === folder && one.kind === kind);
    if (!slot) slots.push((slot = { path: await preparation.newSlot(dirname(beside), kind), folder, kind }));
    if (kind === 'undone') await makeStoreFolder(slot.path);
    return join(slot.path, basename(path));
  };

  const stepsFor = async (action: FileAction): Promise<Step[]> => {
    const { path } = action;
    switch (action.kind) {
      case 'folder':
        return [...foldersFor(dirname(path), preparation), { kind: 'mkdir', path, strict: true }];
      case 'trash': {
        const { twin, beside = twin, thumbnail } = action;
        const to = setAside?.(path) ?? (await pathInSlot(path, thumbnail ? 'thumbnail' : 'deleted', beside));
        return [{ kind: 'move', from: path, to, twin, mark: markOf(path) }];
      }
      case 'move': {
        const { to } = action;
        const mark = markOf(path);
        if (dirname(to) !== dirname(path) || nameKey(to) !== nameKey(path)) {
          const after = action.arrives && accessOnArrival(path, nearestFolder(dirname(to)));
          const access = after ? { before: accessOf(path), after } : undefined;
          return [...foldersFor(dirname(to), preparation), { kind: 'move', from: path, to, mark, access }];
        }
        // Where the file system ignores case, the new name is taken until the old one has been given up.
        return [
          { kind: 'move', from: path, to: renamingPath(path), mark },
          { kind: 'move', from: renamingPath(path), to, mark },
        ];
      }
      case 'create': {
        const folders = foldersFor(dirname(path), preparation);
        const temporary = await pathInSlot(path, 'undone');
        await action.content(temporary);
        const stats = await stat(onDisk(temporary));
        if (stats.isFile()) await flush(temporary);
        const { madeFrom } = action;
        if (madeFrom && exists(madeFrom) && isPrivate(madeFrom))
          setAccess(temporary, { ...accessOf(temporary), entries: entriesOfMode(stats.mode & 0o700) });
        else followFolder(temporary, nearestFolder(dirname(path)), stats.isDirectory());
        return [
          ...folders,
          {
            kind: 'move',
            from: temporary,
            to: path,
            made: stats.isFile() ? signatureOf(stats) : undefined,
            mark: markOf(temporary),
            ...(stats.isDirectory() &&
              albumTotalsOf(filesInAlbum(temporary).map((name) => join(temporary, name)))),
            isOutput: action.isOutput,
          },
        ];
      }
      case 'replace': {
        // A link stays a link, to the changed file.
        const real = realPath(path);
        const before = await stat(onDisk(real));
        const [incoming, outgoing] = [await pathInSlot(path, 'undone'), await pathInSlot(path, 'replaced')];
        await action.content(incoming);
        if (!action.keepsTime) await setModified(incoming, noticeablyAfter(before.mtimeMs));
        await flush(incoming);
        // The copy of a read-only photo can't be given attributes. A card has no permissions to set.
        if (action.keepsTime) await chmod(onDisk(incoming), 0o600).catch(() => undefined);
        copyAccess(real, incoming, preparation);
        if (stampOf(await stat(onDisk(real))) !== stampOf(before)) throw stillBeingWritten(path);
        const made = signatureOf(await stat(onDisk(incoming)));
        return [{ kind: 'swap', path: real, incoming, outgoing, expect: signatureOf(before), made }];
      }
    }
  };

  await prepare?.();
  const steps: Step[] = [];
  for (const action of actions) steps.push(...(await stepsFor(action)));
  const drives = steps.flatMap((step) => {
    // Nothing else would show that the drive of an empty album is out.
    if (step.kind === 'mkdir' && step.strict) return preparation.driveOf(dirname(step.path)) ?? [];
    const ends =
      step.kind === 'move' ? [step.from, step.to].map((end) => preparation.driveOf(dirname(end))) : [];
    return ends[0] === ends[1] ? [] : ends.flatMap((end) => end ?? []);
  });
  return {
    path: files[0]?.path ?? '',
    outputs: files.flatMap(({ outputs }) => outputs),
    steps,
    slots,
    ...(drives.length > 0 && { drives: [...new Set(drives)] }),
  };
}
