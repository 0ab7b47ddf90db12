// How much room the trash takes. That is asked after every change, so each change's share is kept in the cache.
import { closeSync, mkdirSync, openSync, readFileSync, writeSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { groupedBy } from '../../system/collections.js';
import { ancestry, digest, entryAt, realPath, unlessRefused } from '../../system/files/files.js';
import { ownFolder } from '../../system/files/folders.js';
import { readJsonLines } from '../../system/files/json-lines.js';
import { bytesOfAll } from '../mechanism/checked-copy.js';
import { trashesOf } from './contents.js';
import { storeName } from './store.js';

/** From this size on, the trash is mentioned. */
export const largeTrashBytes = 100_000_000;

/** By the name of a change's folder: that folder's modification time, which emptying alters, and its size. */
type Sizes = Record<string, [modified: number, bytes: number] | undefined>;

export const trashSizesFolder = (): string => join(ownFolder('cache'), 'trash-sizes');
const cacheFor = (store: string): string => join(trashSizesFolder(), `${digest(realPath(store))}.jsonl`);

const sizesIn = (store: string): Sizes =>
  readJsonLines<Sizes>(unlessRefused(() => readFileSync(cacheFor(store), 'utf8')) ?? '')[0] ?? {};

/** It is only a cache, and the disk may be full. */
const save = (store: string, sizes: Sizes): void =>
  unlessRefused(() => {
    mkdirSync(dirname(cacheFor(store)), { recursive: true, mode: 0o700 });
    const file = openSync(cacheFor(store), 'w', 0o600);
    try {
      writeSync(file, JSON.stringify(sizes));
    } finally {
      closeSync(file);
    }
  });

/** For slots that files have left or entered. */
export function forgetSizes(slots: readonly string[]): void {
  const trashes = slots.flatMap(
    (slot) => ancestry(slot).find((path) => basename(resolve(path, '../..')) === storeName) ?? [],
  );
  for (const [store, here] of groupedBy(new Set(trashes), (trash) => resolve(trash, '../..'))) {
    const sizes = sizesIn(store);
    const known = here.map((trash) => basename(trash)).filter((name) => sizes[name]);
    for (const name of known) sizes[name] = undefined;
    if (known.length > 0) save(store, sizes);
  }
}

/** What another user keeps private is not counted. */
export async function trashBytesIn(store: string): Promise<number> {
  const known = sizesIn(store);
  const sizes: Sizes = {};
  let [total, isStale] = [0, false];
  for (const [index, trash] of (unlessRefused(() => trashesOf(store)) ?? []).entries()) {
    const modified = entryAt(trash)?.mtimeMs ?? 0;
    const [then, before] = known[basename(trash)] ?? [];
    const isKnown = then === modified && before !== undefined;
    const bytes = isKnown ? before : (unlessRefused(() => bytesOfAll(trash)) ?? 0);
    sizes[basename(trash)] = [modified, bytes];
    total += bytes;
    isStale ||= !isKnown;
    // The browser's keyboard must not wait.
    if (!isKnown || index % 500 === 499) await setImmediate();
  }
  if (isStale) save(store, sizes);
  return total;
}
