import { join, relative } from 'node:path';
import type { Photo } from '../library/photo.js';
import type { Selection } from '../library/selection.js';
import { isWithin, realPath } from '../system/files.js';

/** A run into a folder inside an album must not take what the last run made for photos. */
export function withoutEarlierOutputs(
  { photos, albums, searched = albums }: Selection,
  out: string,
): Photo[] {
  const inner = searched
    .map((album) => [album, join(album, relative(realPath(album), realPath(out)))] as const)
    .flatMap(([album, folder]) => (folder !== album && isWithin(folder, album) ? [folder] : []));
  return photos.filter(({ path }) => !inner.some((folder) => isWithin(path, folder)));
}
