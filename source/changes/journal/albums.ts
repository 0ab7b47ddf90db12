// Makes and removes empty albums. An album that has been named as a library holds a trash of its own, which must
// neither keep it from being removed nor be lost: such an album waits in its parent's trash until it is made again.
import { mkdir, rename, rmdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { digest, exists, listNames } from '../../system/files.js';
import { onDisk } from '../../system/names.js';
import { makePrivateFolder, removeIfSpent, slotName } from '../trash/slots.js';
import { storeName } from '../trash/store.js';

const trashFor = (album: string): string =>
  join(dirname(album), storeName, 'trash', `album-${digest(basename(album))}`);

const waitingPlace = (album: string): string => join(trashFor(album), slotName(1, 'undone'), basename(album));

export async function makeAlbum(path: string, mustBeNew?: boolean): Promise<void> {
  if (!exists(path) && exists(waitingPlace(path))) {
    await rename(onDisk(waitingPlace(path)), onDisk(path));
    await removeIfSpent(trashFor(path));
  } else await mkdir(onDisk(path), { recursive: !mustBeNew });
}

export async function removeAlbum(path: string): Promise<void> {
  if (listNames(path).join('/') !== storeName) return rmdir(onDisk(path));
  await makePrivateFolder(dirname(waitingPlace(path)));
  await rename(onDisk(path), onDisk(waitingPlace(path)));
}
