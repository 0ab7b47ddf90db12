// Outputs are written outside the journal. A change is begun only once something must go to the trash for one.
import { rename, rm } from 'node:fs/promises';
import { basename } from 'node:path';
import { onDisk } from '../../system/files/names.js';
import { isPrivate } from '../../system/permissions/access.js';
import { done, type Report, type Task } from '../../system/task.js';
import type { Change } from '../mechanism/apply.js';
import { copyFileChecked } from '../mechanism/checked-copy.js';
import type { FileAction, Content } from '../mechanism/plan.js';
import { taskForFolder } from '../trash/store.js';

export interface Trashing {
  /** Sends what is at `path` to the trash, and puts `successor` in its place. Gives where it went. */
  replace: (path: string, successor?: string) => Promise<string | undefined>;
  close: () => Promise<Omit<Report, 'files'>>;
}

/** `folder` keeps the trash, unless it lies in a library. */
export function trashingIn(folder: string, task: Task): Trashing {
  let begun: Promise<{ change: Change; release: () => void }> | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  const begin = async (): NonNullable<typeof begun> => {
    const [{ beginChange }, { lockAndRecover }] = await Promise.all([
      import('../mechanism/apply.js'),
      import('../journal/recover.js'),
    ]);
    const release = await lockAndRecover(task);
    try {
      return {
        change: await beginChange(
          `Replace files in ${basename(folder)}`,
          folder,
          task,
          taskForFolder(folder, task),
        ),
        release,
      };
    } catch (error) {
      release();
      throw error;
    }
  };

  /** The trash may be reached through another mount. */
  const moving =
    (from: string): Content =>
    (temporary) =>
      rename(onDisk(from), onDisk(temporary)).catch(async () => {
        await copyFileChecked(from, temporary, task);
        await rm(onDisk(from));
      });

  return {
    async replace(path, successor) {
      const { change } = await (begun ??= begin());
      const actions: FileAction[] = [{ kind: 'trash', path }];
      if (successor)
        actions.push({
          kind: 'create',
          path,
          content: moving(successor),
          madeFrom: isPrivate(successor) ? path : undefined,
          isOutput: true,
        });
      // A journal takes one run at a time.
      const applied = queue.then(() => change.apply([{ files: [done(path, [path])], actions }]));
      queue = applied;
      const [error] = await applied;
      if (error) throw error as Error;
      return change.trashedAt(path);
    },
    async close() {
      // If it couldn't be begun, each file that needed it has reported why.
      const { change, release } = (await begun?.catch(() => undefined)) ?? {};
      try {
        return (await change?.close()) ?? { change: null };
      } finally {
        release?.();
      }
    },
  };
}
