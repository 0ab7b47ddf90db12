// Of a photo's sidecars the newest counts, so writing them must not change which that is.
import { copyFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Photo } from '../../library/photo.js';
import { isXmpName } from '../../library/scan/records.js';
import { statOf } from '../../system/files/files.js';
import { onDisk } from '../../system/files/names.js';
import { noticeablyAfter, setModified } from './checked-copy.js';
import type { FileAction } from './plan.js';
import { allXmpSidecarsOf } from './sidecar-actions.js';

/** FAT keeps times to two seconds. */
const step = 2000;

const writes = (action: FileAction): action is FileAction & { kind: 'create' | 'replace' } =>
  (action.kind === 'create' || action.kind === 'replace') && isXmpName(action.path);

/** Dates the sidecars in the order in which they counted, new ones last. One that would be overtaken is saved again. */
export function keepingSidecarOrder(photo: Photo, actions: readonly FileAction[]): FileAction[] {
  const written = actions.filter(writes).filter(({ path }) => dirname(path) === dirname(photo.path));
  const before = written.length > 0 ? allXmpSidecarsOf(photo) : [];
  const order = [...new Set([...before, ...written.map(({ path }) => path)])];
  if (order.length < 2) return [...actions];
  const last = order.findLastIndex((path) => written.some((action) => action.path === path));
  const savedAgain = order
    .slice(0, last)
    .filter((path) => !written.some((action) => action.path === path))
    .map((path): FileAction => ({
      kind: 'replace',
      path,
      content: (to) => copyFile(onDisk(path), onDisk(to)),
    }));
  let newest: number | undefined;
  return [...actions, ...savedAgain].map((action) => {
    if (!writes(action) || !order.includes(action.path)) return action;
    const content = async (temporary: string): Promise<void> => {
      newest ??= noticeablyAfter(Math.max(0, ...before.map((path) => statOf(path)?.mtimeMs ?? 0)));
      await action.content(temporary);
      await setModified(temporary, newest - step * order.indexOf(action.path));
    };
    return action.kind === 'replace' ? { ...action, content, keepsTime: true } : { ...action, content };
  });
}
