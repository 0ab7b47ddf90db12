import { basename, dirname } from 'node:path';
import { Failure } from '../../system/errors.js';
import { exists, isFolder } from '../../system/files/files.js';
import { type Report, type Task, done, skipped } from '../../system/task.js';
import { applyPlan } from '../mechanism/apply.js';
import { refuseIfOwn } from '../mechanism/items.js';
import { planEach } from '../mechanism/plan-helpers.js';
import { warnIfHidden } from './rename.js';

/** Makes an album, and any above it that are missing. */
export function createAlbum(path: string, task: Task): Promise<Report> {
  return applyPlan(
    { title: `Create ${basename(path)}`, activity: 'Creating', named: dirname(path) },
    task,
    () =>
      planEach([{ path }], () => {
        refuseIfOwn(path);
        if (isFolder(path)) return skipped(path, 'it is already there');
        if (exists(path))
          throw new Failure({ cause: 'a file of that name is there', remedy: 'Choose another name' });
        warnIfHidden(path, task);
        return { files: [done(path, [path])], actions: [{ kind: 'folder', path }] };
      }),
  );
}
