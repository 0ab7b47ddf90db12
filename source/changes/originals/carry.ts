// Wherever tintype puts an edited photo, its kept original is within reach from there.
import { basename, dirname } from 'node:path';
import { isLitter } from '../../library/scan/skip.js';
import { libraryHolding } from '../../library/selection.js';
import { ancestry, filesAt, isWithin, nearestFolder, realPath } from '../../system/files/files.js';
import { onMountOf } from '../../system/files/mounts.js';
import { sharingOf } from '../../system/permissions/access.js';
import type { Task } from '../../system/task.js';
import type { Item } from '../mechanism/items.js';
import { originalsStoreFor, storesAbove, storesWithin } from '../trash/store.js';
import {
  checksumsFor,
  isWhole,
  keepCopy,
  keepsOriginals,
  keptAmong,
  mayNameOriginal,
  originalsIn,
  storesInLibrary,
  storesOver,
  unneededAmong,
  warnIfDamaged,
  warnIfHidesOriginal,
} from './kept.js';

/** Those of some stores that keep originals and are, or are not, above `folder`, on its drive and open to the same people. */
function storesThatAre(
  wanted: 'in reach' | 'out of reach',
  folder: string,
  stores: readonly string[],
): string[] {
  const keeping = stores.filter(keepsOriginals);
  if (keeping.length === 0) return [];
  const nearest = nearestFolder(folder);
  const [real, isOnMount, sharing] = [realPath(nearest), onMountOf(nearest), sharingOf(nearest)];
  const isInReach = (store: string): boolean =>
    isWithin(real, realPath(dirname(store))) && isOnMount(store) && sharingOf(dirname(store)) === sharing;
  return keeping.filter((store) => isInReach(store) === (wanted === 'in reach'));
}

/** What lies in an album's own trash goes with it, and may yet be restored. */
const filesIn = (album: string): string[] => filesAt(realPath(album)).filter(mayNameOriginal);

const leavesLibrary = ({ path }: Item, folder: string, task: Task): boolean =>
  libraryHolding(dirname(path), task) !== undefined && !libraryHolding(realPath(nearestFolder(folder)), task);

export async function keepFor(folder: string, kept: string, task: Task): Promise<void> {
  const near = storesThatAre('in reach', folder, storesAbove(nearestFolder(folder)));
  const atHand = keptAmong(near, basename(kept));
  if (atHand && atHand !== kept && (await isWhole(atHand))) return;
  warnIfDamaged(kept, await keepCopy(kept, originalsStoreFor(folder, folder, task), task), task);
}

/**
 * Before an edited photo goes where its store is out of reach, its original is copied to a store there. Another program
 * may have moved it away from that store, so those of its library are searched too, and any that are `nearby`.
 */
export async function carryOriginals(
  item: Item,
  folder: string,
  task: Task,
  nearby: readonly string[] = [],
): Promise<void> {
  const { path, isAlbum } = item;
  const real = isAlbum ? realPath(path) : path;
  const stores = storesThatAre('out of reach', folder, [
    ...storesOver(path),
    ...(isAlbum ? storesWithin(real) : []),
    ...(leavesLibrary(item, folder, task) ? storesInLibrary(task) : []),
    ...nearby,
  ]);
  if (stores.length === 0) return;
  const files = isAlbum ? filesIn(path) : item.files;
  const isInLitter = (file: string): boolean =>
    ancestry(file).some((one) => isWithin(dirname(one), real) && isLitter(one));
  for (const file of files) if (!isInLitter(file)) warnIfHidesOriginal(file, task);
  for (const kept of [...checksumsFor(files)].flatMap((checksum) => keptAmong(stores, checksum) ?? []))
    await keepFor(folder, kept, task);
}

/** An album that leaves the library takes its stores along, and with them the originals of photos that it once held. */
export async function leaveOriginals(item: Item, folder: string, task: Task): Promise<void> {
  if (!item.isAlbum || !leavesLibrary(item, folder, task)) return;
  const [parent, inner] = [dirname(item.path), storesWithin(item.path)];
  // Those of a private album must not be opened to others.
  const inside = inner
    .filter((store) => sharingOf(dirname(store)) === sharingOf(parent))
    .flatMap(originalsIn);
  for (const kept of unneededAmong(inside, () => filesIn(item.path))) await keepFor(parent, kept, task);
}
