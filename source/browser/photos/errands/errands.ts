// What the browser has another thread do, because it waits for the library's disk. Each loads its code when first used.
import type { Rotation } from '../../../changes/operations/rotate.js';
import type { Labelling } from '../../../changes/operations/set.js';
import type { Photo } from '../../../library/photo.js';
import type { Task } from '../../../system/task.js';

const selection = () => import('../../../library/selection.js');
const moving = () => import('../../../changes/operations/move.js');
const undoing = () => import('../../../changes/operations/undo.js');

const photos = async (paths: string[], task: Task) => (await selection()).select(paths, task);
const whole = async (paths: string[], task: Task) => (await selection()).selectWhole(paths, task);

/** Photos are read when their turn comes, since an earlier change may have altered them. */
export const changes = {
  set: async (task: Task, paths: string[], labels: Labelling) =>
    (await import('../../../changes/operations/set.js')).setMetadata(await photos(paths, task), labels, task),
  rotate: async (task: Task, paths: string[], rotation: Rotation) =>
    (await import('../../../changes/operations/rotate.js')).rotatePhotos(
      await photos(paths, task),
      rotation,
      task,
    ),
  revert: async (task: Task, paths: string[]) =>
    (await import('../../../changes/operations/revert.js')).revertPhotos(await photos(paths, task), task),
  delete: async (task: Task, paths: string[]) =>
    (await import('../../../changes/operations/delete.js')).deleteSelection(await whole(paths, task), task),
  move: async (task: Task, paths: string[], folder: string) =>
    (await moving()).moveInto(await whole(paths, task), folder, task),
  copy: async (task: Task, paths: string[], folder: string) =>
    (await moving()).copyInto(await whole(paths, task), folder, task),
  rename: async (task: Task, path: string, name: string) =>
    (await import('../../../changes/operations/rename.js')).renamePath(path, name, task),
  createAlbum: async (task: Task, path: string) =>
    (await import('../../../changes/operations/create.js')).createAlbum(path, task),
  undo: async (task: Task, id: string) => (await undoing()).undo(id, task),
  redo: async (task: Task, id: string) => (await undoing()).redo(task, id),
};

export const looks = {
  details: async (photo: Pick<Photo, 'path' | 'companions'>) =>
    (await import('../../../metadata/details.js')).readDetails(photo),
  /** `undefined` unless the trash is large. */
  async largeTrashBytes(store: string) {
    const { trashBytesIn, largeTrashBytes } = await import('../../../changes/trash/size.js');
    const bytes = await trashBytesIn(store);
    return bytes >= largeTrashBytes ? bytes : undefined;
  },
};
