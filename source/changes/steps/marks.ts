// How undo tells that what it finds at a path is what the change left there.
import type { Stats } from 'node:fs';
import { join } from 'node:path';
import { quickDigestOf } from '../../library/duplicates/find.js';
import { isSidecarName } from '../../library/scan/records.js';
import { isLitter } from '../../library/scan/skip.js';
import { formatOfName } from '../../metadata/formats.js';
import { entryAt, isFolder, listNames, unlessRefused } from '../../system/files/files.js';

/** A file's size and modification time, by which to tell that another program has changed it. */
export type Signature = [bytes: number, modified: number];

export const signatureOf = ({ size, mtimeMs }: Stats): Signature => [size, Math.round(mtimeMs)];

/** For a file, its size and a quick digest of its content. For an album, the names and sizes of a few things in it. */
export type Mark = string | [name: string, bytes: number][];

const bytesAt = (path: string): number | undefined => {
  const stats = entryAt(path);
  return stats?.isDirectory() ? 0 : stats?.size;
};

/** It holds on any drive, whatever that does to times. A sidecar has none: it follows its photo, however it has been rewritten. */
export function markOf(path: string): Mark | undefined {
  return unlessRefused(() => {
    const stats = entryAt(path);
    if (stats?.isFile()) return isSidecarName(path) ? undefined : `${stats.size}/${quickDigestOf(path)}`;
    if (!stats?.isDirectory()) return undefined;
    const names = listNames(path).filter((name) => !name.startsWith('.') && !isSidecarName(name));
    const files = names.filter(formatOfName);
    return (files.length > 0 ? files : names)
      .slice(0, 8)
      .map((name): [string, number] => [name, bytesAt(join(path, name)) ?? 0]);
  });
}

/** An album is the same one for as long as any of those things is in it. */
export function hasMark(path: string, mark: Mark): boolean {
  if (typeof mark === 'string')
    return entryAt(path)?.isFile() === true && `${bytesAt(path) ?? 0}/${quickDigestOf(path)}` === mark;
  return (
    isFolder(path) && (mark.length === 0 || mark.some(([name, bytes]) => bytesAt(join(path, name)) === bytes))
  );
}

/** The files in an album, by their paths within it, less litter and what is hidden. */
export const filesInAlbum = (album: string): string[] =>
  listNames(album)
    .filter((name) => !name.startsWith('.') && !isLitter(join(album, name)))
    .flatMap((name) =>
      entryAt(join(album, name))?.isDirectory()
        ? filesInAlbum(join(album, name)).map((inner) => join(name, inner))
        : name,
    );

/** How many files an album holds, sidecars aside, and the latest time of any. */
export function albumTotalsOf(files: readonly string[]): { files: number; latest: number } {
  return {
    files: files.filter((path) => !isSidecarName(path)).length,
    latest: files.reduce((latest, path) => Math.max(latest, Math.round(entryAt(path)?.mtimeMs ?? 0)), 0),
  };
}
