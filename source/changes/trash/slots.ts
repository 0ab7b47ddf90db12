// The trash's format, version 1. Each change has a folder in `.tintype/trash`. In it, each numbered slot holds
// files from one folder under their own names, and `slots.jsonl` says from where. It needs no journal to be read.
import { readFileSync } from 'node:fs';
import { appendFile, rm, rmdir } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { groupedBy, remembering } from '../../system/collections.js';
import { Failure } from '../../system/errors.js';
import { exists, isFolder, listNames, unlessMissing, unlessRefused } from '../../system/files/files.js';
import { asJsonLines, readJsonLines, refuseIfNewer } from '../../system/files/json-lines.js';
import { onDisk } from '../../system/files/names.js';
import { removeTree } from '../../system/files/remove-tree.js';
import { accessOf, followFolder, setOwner } from '../../system/permissions/access.js';
import { makeStoreFolder } from './store.js';

const trashVersion = 1;
const listName = 'slots.jsonl';

/**
 * `deleted` was deleted; `replaced` is an earlier version of a file; `undone` is what a change made, before it
 * is put in place and again once the change is undone; `thumbnail` went with its photo.
 */
const slotKinds = ['deleted', 'replaced', 'undone', 'thumbnail'] as const;

export type SlotKind = (typeof slotKinds)[number];

export interface Slot {
  path: string;
  /** The folder that its files belong in. */
  folder: string;
  kind: SlotKind;
}

interface SlotLine {
  version: number;
  slot: string;
  /** From the folder that holds `.tintype`, so that the library can be moved. */
  folder: string;
  kind: SlotKind;
}

const libraryOf = (trash: string): string => resolve(trash, '../../..');

export const slotName = (number: number, kind: SlotKind): string => `${number}-${kind}`;

function listedIn(trash: string): Map<string, Slot> {
  const list = join(trash, listName);
  const slots = new Map<string, Slot>();
  for (const { version, slot, folder, kind } of readJsonLines<SlotLine>(
    unlessMissing(() => readFileSync(onDisk(list), 'utf8')) ?? '',
  )) {
    refuseIfNewer(version, trashVersion, list);
    if (/^\d+-\w+$/.test(slot))
      slots.set(slot, { path: join(trash, slot), folder: resolve(libraryOf(trash), folder), kind });
  }
  return slots;
}

export function slotsIn(trash: string): Slot[] {
  const slots = listedIn(trash);
  // Should the list be lost, what is in a slot can still be restored, to the top of the library.
  for (const name of listNames(trash).filter((one) => !slots.has(one))) {
    const kind = slotKinds.find((one) => name === slotName(parseInt(name), one));
    if (kind) slots.set(name, { path: join(trash, name), folder: libraryOf(trash), kind });
  }
  return [...slots.values()];
}

/** Those that their list lacks, as after the trash has been emptied. The rest need no room on a full disk. */
export function unlistedAmong(slots: readonly Slot[]): Slot[] {
  const listed = remembering((trash: string) => new Set(unlessRefused(() => listedIn(trash))?.keys()));
  return slots.filter(({ path }) => !listed(dirname(path)).has(basename(path)));
}

/** Puts slots on record before anything is moved into them. Gives the error for each that couldn't be. */
export async function prepareSlots(slots: readonly Slot[]): Promise<Map<Slot, unknown>> {
  const unready = new Map<Slot, unknown>();
  for (const [trash, here] of groupedBy(slots, ({ path }) => dirname(path))) {
    try {
      const lines = here.map(({ path, folder, kind }): SlotLine => {
        return {
          version: trashVersion,
          slot: basename(path),
          folder: relative(libraryOf(trash), folder).replaceAll(sep, '/'),
          kind,
        };
      });
      // Not from further up: if the library is offline, its folders must not be made anew on another drive.
      if (!isFolder(trash) && !isFolder(libraryOf(trash)))
        throw new Failure({
          path: libraryOf(trash),
          cause: 'it is no longer there',
          remedy: 'Connect its drive, or move it back',
        });
      await makeStoreFolder(trash);
      const list = join(trash, listName);
      const isNew = !exists(list);
      await appendFile(onDisk(list), asJsonLines(lines), {
        mode: 0o600,
        flush: true,
      });
      if (!isNew) continue;
      setOwner(list, accessOf(trash));
      followFolder(list);
    } catch (error) {
      for (const slot of here) unready.set(slot, error);
    }
  }
  return unready;
}

/** Removes a change's folder once nothing is in it but its list and empty slots. */
export async function removeIfEmpty(trash: string): Promise<void> {
  const holdsNothing = (name: string): boolean =>
    name === listName || (isFolder(join(trash, name)) && listNames(join(trash, name)).length === 0);
  if (unlessMissing(() => listNames(trash))?.every(holdsNothing))
    await rm(onDisk(trash), { recursive: true });
}

/** Removes what was prepared and never used. It is only ever a copy, or a new version, of a file that still exists. */
export async function removeUnusedSlots(trash: string, wanted: ReadonlySet<string>): Promise<void> {
  for (const name of unlessMissing(() => listNames(trash)) ?? []) {
    const path = join(trash, name);
    if (wanted.has(path) || name === listName) continue;
    if (name.endsWith('-undone')) await removeTree(path);
    else if (listNames(path).length === 0) await rmdir(onDisk(path));
  }
  await removeIfEmpty(trash);
}
