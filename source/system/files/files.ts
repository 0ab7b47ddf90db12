import { createHash } from 'node:crypto';
import { type Stats, createReadStream, lstatSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { isExplained, isMissing } from '../errors.js';
import { nameFromBytes, onDisk } from './names.js';

export function listNames(folder: string): string[] {
  const names = readdirSync(onDisk(folder));
  if (!names.some((name) => name.includes('\ufffd'))) return names;
  return readdirSync(onDisk(folder), { encoding: 'buffer' }).map(nameFromBytes);
}

/** The names that are folders, or links that may lead to one. It asks nothing about each file, and so is quick. */
export const listSubfolders = (folder: string): string[] =>
  readdirSync(onDisk(folder), { encoding: 'buffer', withFileTypes: true })
    .filter((entry) => !entry.isFile())
    .map((entry) => nameFromBytes(entry.name));

/** Runs a read, and gives `undefined` where the path leads nowhere. */
export function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

/** Runs a read, and gives `undefined` where it fails for a reason that is known, such as a permission. */
export function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isExplained(error)) return undefined;
    throw error;
  }
}

export const isLink = (path: string): boolean => entryAt(path)?.isSymbolicLink() ?? false;

/** A file itself, or all in a folder at any depth, hidden or not. No link is followed, and what is closed is passed over. */
export const filesAt = (path: string): string[] =>
  unlessRefused(() => entryAt(path))?.isDirectory()
    ? (unlessRefused(() => listNames(path)) ?? []).flatMap((name) => filesAt(join(path, name)))
    : [path];

/** Follows links. */
export const statOf = (path: string): Stats | undefined =>
  unlessMissing(() => statSync(onDisk(path), { throwIfNoEntry: false }));

/** The entry itself, so that a dangling link still counts as taking its name. */
export const entryAt = (path: string): Stats | undefined =>
  unlessMissing(() => lstatSync(onDisk(path), { throwIfNoEntry: false }));

export const exists = (path: string): boolean => entryAt(path) !== undefined;

export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

/** The folder itself or, where it is yet to be made, the nearest above it. */
export const nearestFolder = (folder: string): string => ancestry(folder).find(isFolder) ?? folder;

/** Differs after any write, even one that puts the size and modification time back. */
export const stampOf = (stats: Pick<Stats, 'size' | 'mtimeMs' | 'ctimeMs' | 'ino'>): string =>
  `${stats.size}:${Math.round(stats.mtimeMs * 1000)}:${Math.round(stats.ctimeMs * 1000)}:${stats.ino}`;

/** The path with its links resolved, as far as it exists. */
export function realPath(path: string): string {
  const real = unlessMissing(() => realpathSync.native(onDisk(path), 'buffer'));
  if (real) return nameFromBytes(real);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

/** Whether `path` is `folder` or lies below it. Both are absolute. */
export const isWithin = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/** The path itself, then each folder above it. */
export function ancestry(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...ancestry(dirname(path))];
}

/** The deepest folder that holds all of these folders. */
export function commonFolder(folders: readonly string[]): string {
  const candidates = ancestry(folders[0] ?? resolve('.'));
  return candidates.find((above) => folders.every((folder) => isWithin(folder, above))) ?? resolve(sep);
}

/** SHA-256 of a file, in hexadecimal. */
export async function checksumOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(onDisk(path), { highWaterMark: 1 << 20 })) {
    hash.update(chunk as Buffer);
  }
  return hash.digest('hex');
}

/** A short name for some content: for keys and fingerprints. */
export const digest = (content: string | Uint8Array): string =>
  createHash('sha1').update(content).digest('hex').slice(0, 24);
