import { basename, join, relative } from 'node:path';
import { albumOf, sizeFoldersIn } from '../library/companions/thumbnail-names.js';
import { skipperFor } from '../library/scan/skip.js';
import type { Selection } from '../library/selection.js';
import {
  entryAt,
  listNames,
  listSubfolders,
  statOf,
  unlessMissing,
  unlessRefused,
} from '../system/files/files.js';
import { splitExtension } from '../system/files/names.js';
import type { Task } from '../system/task.js';

/** Real folders only: what lies behind a link is pruned where it is named. */
function foldersBelow(folder: string, skipped: (name: string) => boolean): string[] {
  const below = (unlessMissing(() => listSubfolders(folder)) ?? [])
    .filter((name) => !skipped(name))
    .map((name) => join(folder, name));
  return [
    folder,
    ...below.filter((path) => entryAt(path)?.isDirectory()).flatMap((path) => foldersBelow(path, skipped)),
  ];
}

export interface Orphan {
  path: string;
  /** Where its photo might be. */
  photos: string[];
}

/**
 * The files among the thumbnails of the albums named for which no photo has the name. It goes by the disk, so the
 * thumbnail of a photo that is broken, or just not selected, stays. `inUse` are the paths that photos have been given.
 */
export function orphanedThumbnails(
  { albums, base }: Selection,
  out: string | undefined,
  inUse: ReadonlySet<string>,
  task: Task,
): Orphan[] {
  const { settings } = task;
  const skipped = skipperFor(settings);
  const root = albumOf(base, settings);
  const pairs = albums.flatMap((named) =>
    out
      ? foldersBelow(
          join(out, relative(root, albumOf(named, settings))),
          (name) => skipped(name) || /^\d+x\d+$/.test(name),
        ).map((folder) => ({ folder, album: join(root, relative(out, folder)) }))
      : foldersBelow(albumOf(named, settings), skipped).map((album) => ({
          album,
          folder: join(album, settings.thumbnailsFolder),
        })),
  );
  return pairs.flatMap(({ album, folder }) => {
    const photosFor = (name: string): string[] =>
      [name, splitExtension(name)[0]].flatMap((photo) => [
        join(album, photo),
        join(album, settings.imagesFolder, photo),
      ]);
    const isThere = (photo: string): boolean => unlessRefused(() => statOf(photo)) !== undefined;
    return sizeFoldersIn(folder)
      .flatMap((size) =>
        (unlessMissing(() => listNames(join(folder, size))) ?? []).map((name) => ({
          path: join(folder, size, name),
          photos: photosFor(name),
        })),
      )
      .filter(({ path, photos }) => !inUse.has(join(folder, basename(path))) && !photos.some(isThere));
  });
}
