// What could not be read is never taken for deleted. An album that is offline shows as an error, as a link that leads
// nowhere, or as an empty folder where a drive used to be mounted.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Problem } from '../../system/errors.js';
import { isLink, isWithin, listNames, realPath, unlessRefused } from '../../system/files/files.js';
import { ownFolder } from '../../system/files/folders.js';
import { mountPoints } from '../../system/files/mounts.js';
import type { Task } from '../../system/task.js';
import { flatten } from '../album.js';
import type { Selection } from '../selection.js';

const listPath = (): string => join(ownFolder('cache'), 'mount-points-1');

/** Those that are mount points no longer. The ones within these folders are remembered for next time. */
function formerMountPoints(folders: readonly string[], task: Task): Set<string> {
  const known = (unlessRefused(() => readFileSync(listPath(), 'utf8')) ?? '').split('\0').filter(Boolean);
  const [now, roots] = [mountPoints(), folders.map(realPath)];
  const added = now.filter((path) => !known.includes(path) && roots.some((root) => isWithin(path, root)));
  if (added.length > 0 && !task.dryRun) {
    unlessRefused(() => {
      mkdirSync(dirname(listPath()), { recursive: true, mode: 0o700 });
      writeFileSync(listPath(), [...known, ...added].join('\0'));
    });
  }
  return new Set(known.filter((path) => !now.includes(path)));
}

/** The files and folders of a selection that may hold photos which it lacks. */
export function unreachableIn({ unread = [], searched = [], trees = [] }: Selection, task: Task): string[] {
  const former = formerMountPoints(searched, task);
  const isUnmounted = (path: string): boolean =>
    unlessRefused(() => listNames(path).length === 0 && (isLink(path) || former.has(realPath(path)))) ??
    false;
  const withoutPhotos = trees.flatMap((tree) => flatten(tree)).filter(({ own }) => own === 0);
  const folders = withoutPhotos.flatMap(({ path }) => [path, join(path, task.settings.imagesFolder)]);
  return [...new Set([...unread, ...folders.filter(isUnmounted)])];
}

/** For whatever keeps the outputs of such a path. */
export const keptWhileUnreachable = (path: string, what: string): Problem => ({
  path,
  cause: `it cannot be read now, so ${what}`,
  remedy: 'Connect or mend it, or remove it if it is gone for good',
});
