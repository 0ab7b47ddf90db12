import { join } from 'node:path';
import { isFolder, unlessRefused } from '../../system/files/files.js';
import type { Store } from '../store.js';

/** Brings the header's badge up to date. A library with no trash loads none of the code for it. */
export async function measureTrash(store: Store): Promise<void> {
  const folder = join(store.state.root, '.tintype');
  if (!unlessRefused(() => isFolder(folder))) return;
  const { trashBytesIn, largeTrashBytes } = await import('../../changes/trash/size.js');
  // A drive that has just gone shows in other ways.
  const bytes = await trashBytesIn(folder).catch(() => 0);
  const trashBytes = bytes >= largeTrashBytes ? bytes : undefined;
  if (trashBytes !== store.state.trashBytes) store.set({ trashBytes });
}
