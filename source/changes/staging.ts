// Turns a job into steps that are nothing but renames, by first writing all new content into the trash.
import { stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { flush } from '../system/atomic-write.js';
import { ancestry, exists, realPath, stampOf } from '../system/files.js';
import { nameKey, onDisk } from '../system/names.js';
import type { Unit } from './journal/lines.js';
import { type Step, passing, signatureOf } from './journal/steps.js';
import type { Action, Job } from './plan.js';
import { copyAccess, setModified, stillBeingWritten } from './transfer.js';
import { type Slot, type SlotKind, makePrivateFolder } from './trash/slots.js';

export interface Stage {
  /** A new slot in the trash on the volume of `beside`. */
  newSlot: (beside: string, kind: SlotKind) => Promise<string>;
  /** Folders that didn't exist when the change began. Every unit that needs one makes it, and the last undone removes it. */
  newFolders: Set<string>;
  driveOf: (folder: string) => string | undefined;
}

function foldersFor(folder: string, { newFolders }: Stage): Step[] {
  const missing = ancestry(folder).filter((path) => newFolders.has(path) || !exists(path));
  for (const path of missing) newFolders.add(path);
  return missing.reverse().map((path) => ({ kind: 'mkdir', path }));
}

/** Backup programs compare times, some only to two seconds. */
const noticeablyAfter = (modified: number): number =>
  Math.abs(Date.now() - modified) < 2000 ? modified + 2000 : Date.now();

export async function stageJob({ files, actions, prepare }: Job, stage: Stage): Promise<Unit> {
  const slots: Slot[] = [];
  const placeFor = async (path: string, kind: SlotKind, beside = path): Promise<string> => {
    const folder = dirname(path);
    let slot = slots.find((one) => one.folder === folder && one.kind === kind);
    if (!slot) slots.push((slot = { path: await stage.newSlot(dirname(beside), kind), folder, kind }));
    if (kind === 'undone') await makePrivateFolder(slot.path);
    return join(slot.path, basename(path));
  };

  const stepsFor = async (action: Action): Promise<Step[]> => {
    const { path } = action;
    switch (action.kind) {
      case 'folder':
        return [...foldersFor(dirname(path), stage), { kind: 'mkdir', path, strict: true }];
      case 'trash': {
        const to = await placeFor(path, action.thumbnail ? 'thumbnail' : 'deleted', action.twin);
        return [{ kind: 'move', from: path, to, twin: action.twin }];
      }
      case 'move': {
        const { to } = action;
        if (dirname(to) !== dirname(path) || nameKey(to) !== nameKey(path))
          return [...foldersFor(dirname(to), stage), { kind: 'move', from: path, to }];
        // Where the file system ignores case, the new name is taken until the old one has been given up.
        return [
          { kind: 'move', from: path, to: passing(path) },
          { kind: 'move', from: passing(path), to },
        ];
      }
      case 'create': {
        const folders = foldersFor(dirname(path), stage);
        const staged = await placeFor(path, 'undone');
        await action.content(staged);
        const stats = await stat(onDisk(staged));
        if (stats.isFile()) await flush(staged);
        return [
          ...folders,
          { kind: 'move', from: staged, to: path, made: stats.isFile() ? signatureOf(stats) : undefined },
        ];
      }
      case 'replace': {
        // A link stays a link, to the changed file.
        const real = realPath(path);
        const before = await stat(onDisk(real));
        const [incoming, outgoing] = [await placeFor(path, 'undone'), await placeFor(path, 'replaced')];
        await action.content(incoming);
        if (!action.keepsTime) await setModified(incoming, noticeablyAfter(before.mtimeMs));
        await flush(incoming);
        await copyAccess(incoming, before);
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
    const ends = step.kind === 'move' ? [step.from, step.to].map((end) => stage.driveOf(dirname(end))) : [];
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
