// Makes and removes empty albums. An album that has been named as a library holds a trash of its own, which must
// neither keep it from being removed nor be lost: such an album waits in its parent's trash until it is made again.
import { opendirSync } from 'node:fs';
import { rename, rmdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { digest, exists } from '../../system/files/files.js';
import { onDisk } from '../../system/files/names.js';
import { makeFolder } from '../../system/permissions/access.js';
import { removeIfEmpty, slotName } from '../trash/slots.js';
import { makeStoreFolder, storeName } from '../trash/store.js';
import { nameIsTaken } from './obstacles.js';

const trashFor = (album: string): string =>
  join(dirname(album), storeName, 'trash', `album-${digest(basename(album))}`);

const pathInTrash = (album: string): string => join(trashFor(album), slotName(1, 'undone'), basename(album));

export async function makeAlbum(path: string, mustBeNew?: boolean): Promise<void> {
  if (!exists(path) && exists(pathInTrash(path))) {
    await rename(onDisk(pathInTrash(path)), onDisk(path));
    await removeIfEmpty(trashFor(path));
  } else if (mustBeNew && exists(path)) throw nameIsTaken(path);
  else await makeFolder(path);
}

/** It reads two names at most: each photo of a large album asks for this as it leaves. */
function firstNamesIn(path: string): string[] {
  const folder = opendirSync(onDisk(path), { bufferSize: 2 });
  try {
    return [folder.readSync(), folder.readSync()].flatMap((entry) => entry?.name ?? []);
  } finally {
    folder.closeSync();
  }
}

/** One that still holds anything is left. */
export async function removeAlbum(path: string): Promise<void> {
  const names = firstNamesIn(path);
  if (names.length === 0) return rmdir(onDisk(path));
  if (names.some((name) => name !== storeName)) return;
  await makeStoreFolder(dirname(pathInTrash(path)));
  await rename(onDisk(path), onDisk(pathInTrash(path)));
}
