// What moving, copying, renaming and deleting work on.
import { basename, dirname, join } from 'node:path';
import {
  sizeFoldersIn,
  thumbnailName,
  thumbnailsFolderOf,
} from '../../library/companions/thumbnail-names.js';
import { type Photo, filesOf } from '../../library/photo.js';
import type { Selection } from '../../library/selection.js';
import { outputFormats } from '../../pictures/output-formats.js';
import { uniqueBy } from '../../system/collections.js';
import { Failure } from '../../system/errors.js';
import { ancestry, exists } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import type { Task } from '../../system/task.js';
import { isInStore } from '../trash/store.js';
import { asTheyAreNow, subjectOf } from './plan-helpers.js';
import type { FileAction } from './plan.js';

/** An album, a photo with its companions, or some other file. */
export interface Item {
  path: string;
  isAlbum: boolean;
  /** All that goes together, `path` first. */
  files: string[];
  /** Where it is one. */
  photo?: Photo;
}

export const itemFor = (photo: Pick<Photo, 'path' | 'companions'>): Item => ({
  path: photo.path,
  isAlbum: false,
  files: filesOf(photo),
});

/** What lies in one of the albums goes with it, and is no item of its own. */
function outermost<T extends { path: string }>(items: readonly T[], albums: readonly string[]): T[] {
  const whole = new Set(albums);
  return items.filter(
    ({ path }) =>
      whole.size === 0 || !ancestry(dirname(path)).some((above) => above !== path && whole.has(above)),
  );
}

export function itemsOf({ photos, albums, others = [] }: Selection, task: Task): Item[] {
  const identities = new Identities();
  // What is reached by two ways, as through a linked album, counts once.
  const distinct = <T extends { path: string }>(items: readonly T[]): T[] =>
    uniqueBy(outermost(items, albums), ({ path }) => identities.entry(path));
  const single = (paths: readonly string[], isAlbum: boolean): Item[] =>
    distinct(paths.map((path) => ({ path, isAlbum, files: [path] })));
  const loose = asTheyAreNow(distinct(photos), task).map((photo) => ({ ...itemFor(photo), photo }));
  return [...single(albums, true), ...loose, ...single(others, false)];
}

export function subjectOfAll({ photos, albums, others = [] }: Selection): string {
  const items = outermost([...[...albums, ...others].map((path) => ({ path })), ...photos], albums);
  return subjectOf(
    items,
    albums.length + others.length === 0 ? 'photo' : items.length === albums.length ? 'album' : 'item',
  );
}

export function refuseIfOwn(path: string): void {
  if (!isInStore(path)) return;
  throw new Failure({ path, cause: "it is in tintype's own folder", remedy: 'Use tintype trash' });
}

/** Gives the actions by which a photo's thumbnails follow it to a new path, or go with it to the trash. */
export function thumbnailFollower({ settings }: Task): (item: Item, to?: string) => FileAction[] {
  const sizes = new Map<string, string[]>();
  const claimed = new Set<string>();
  const claim = (path: string): boolean => !claimed.has(path) && Boolean(claimed.add(path));
  return ({ path, isAlbum }, to) => {
    const folder = thumbnailsFolderOf(dirname(path), settings);
    if (!sizes.has(folder)) sizes.set(folder, sizeFoldersIn(folder));
    return (isAlbum ? [] : (sizes.get(folder) ?? [])).flatMap((size) =>
      outputFormats.flatMap((format): FileAction[] => {
        const from = join(folder, size, thumbnailName(basename(path), format));
        const target =
          to && join(thumbnailsFolderOf(dirname(to), settings), size, thumbnailName(basename(to), format));
        if (target === from || !exists(from) || !claim(from)) return [];
        return [
          target && !exists(target) && claim(target)
            ? { kind: 'move', path: from, to: target }
            : { kind: 'trash', path: from, thumbnail: true },
        ];
      }),
    );
  };
}
