import { dirname } from 'node:path';
import type { Photo } from '../../library/photo.js';
import type { Selection } from '../../library/selection.js';
import { remembering } from '../../system/collections.js';
import { isFolder, isWithin } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { leftOut, type FileResult } from '../../system/task.js';
import type { Outputs } from './outputs.js';

/** Gives the test for what lies in `out`, where that is a folder inside one of those being read. */
export function liesInOut(
  { albums, searched = albums }: Selection,
  out: string | undefined,
): (path: string) => boolean {
  const identities = new Identities();
  if (out === undefined || !isFolder(out) || searched.some((album) => identities.isWithin(album, out)))
    return () => false;
  const isInOut = remembering((folder: string) => identities.isWithin(folder, out));
  return (path) => searched.some((album) => isWithin(path, album)) && isInOut(dirname(path));
}

export const inOutFolder = 'it lies in the folder that is being written to';

/** A run into a folder inside an album must not take what the last run made for photos. Any others there are named. */
export function withoutEarlierOutputs(
  selection: Selection,
  out: string | undefined,
  outputs: Outputs,
): [Photo[], FileResult[]] {
  const isInOut = liesInOut(selection, out);
  const others = selection.photos.filter(({ path }) => isInOut(path) && !outputs.isOwn(path));
  return [
    selection.photos.filter(({ path }) => !isInOut(path)),
    others.map(({ path }) => leftOut(path, inOutFolder)),
  ];
}
