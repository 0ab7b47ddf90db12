// Copies that are checked: every file is read back and compared with its source before it counts.
import { createHash } from 'node:crypto';
import { type Stats, readlinkSync } from 'node:fs';
import { chmod, chown, lstat, mkdir, open, readlink, stat, symlink, utimes } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { Failure } from '../system/errors.js';
import { checksumOf, entryAt, listNames, stampOf } from '../system/files.js';
import { nameFromBytes, onDisk } from '../system/names.js';

export const stillBeingWritten = (path: string): Failure =>
  new Failure({ path, cause: 'it is still being written', remedy: 'Try again when it is complete' });

/** Only root may give files away, and cards and shares have no owners or permissions to set. */
export async function copyAccess(path: string, { uid, gid, mode }: Stats): Promise<void> {
  await chown(onDisk(path), uid, gid).catch(() => undefined);
  await chmod(onDisk(path), mode & 0o7777).catch(() => undefined);
}

/** Seconds as a float lose a fraction of a microsecond, which must not tip a time into the millisecond before. */
export const setModified = (path: string, milliseconds: number): Promise<void> =>
  utimes(onDisk(path), Date.now() / 1000, milliseconds / 1000 + 1e-6);

/** Follows a link. The copy has the source's times and permissions, and is on the disk when this returns. */
export async function copyFileChecked(from: string, to: string, signal?: AbortSignal): Promise<void> {
  const source = await open(onDisk(from));
  try {
    const before = await source.stat();
    const hash = createHash('sha256');
    const target = await open(onDisk(to), 'wx', 0o600);
    try {
      for await (const chunk of source.createReadStream({
        highWaterMark: 1 << 20,
        autoClose: false,
        signal,
      })) {
        hash.update(chunk as Buffer);
        await target.appendFile(chunk as Buffer);
      }
      await target.sync();
    } finally {
      await target.close();
    }
    if (stampOf(await stat(onDisk(from))) !== stampOf(before)) throw stillBeingWritten(from);
    if ((await checksumOf(to)) !== hash.digest('hex')) {
      throw new Failure({
        path: from,
        cause: 'the copy differs from the source',
        remedy: 'Check the drive that it was going to',
      });
    }
    await setModified(to, before.mtimeMs);
    await copyAccess(to, before);
  } finally {
    await source.close();
  }
}

export interface AlbumCopy {
  /** Its real path. A link that leads out of it by a relative path is copied with the whole one. */
  album: string;
  leaveOut: string;
}

/** Where a link leads, if it leaves the album by a relative path, and so would not lead there from elsewhere. */
export function outwardTarget(link: string, album: string): string | undefined {
  const target = nameFromBytes(readlinkSync(onDisk(link), 'buffer'));
  const below = relative(album, dirname(link));
  const leaves = !isAbsolute(target) && join(below, target).split(sep)[0] === '..';
  return leaves ? resolve(dirname(link), target) : undefined;
}

/** A file, a link as a link, or a folder with all in it. */
export async function copyChecked(
  from: string,
  to: string,
  signal?: AbortSignal,
  copy?: AlbumCopy,
): Promise<void> {
  const stats = await lstat(onDisk(from));
  if (stats.isFile()) return copyFileChecked(from, to, signal);
  if (stats.isSymbolicLink()) {
    const outward = copy && outwardTarget(from, copy.album);
    return symlink(outward ? onDisk(outward) : await readlink(onDisk(from), 'buffer'), onDisk(to));
  }
  if (!stats.isDirectory())
    throw new Failure({ path: from, cause: 'it is a pipe, a socket or a device', remedy: 'Move it away' });
  await mkdir(onDisk(to), 0o700);
  for (const name of listNames(from)) {
    if (name !== copy?.leaveOut) await copyChecked(join(from, name), join(to, name), signal, copy);
  }
  await setModified(to, stats.mtimeMs);
  await copyAccess(to, stats);
}

/** Differs after any write to a file, or to anything in a folder. */
export function stampOfAll(path: string): string {
  const stats = entryAt(path);
  if (!stats?.isDirectory()) return stats ? stampOf(stats) : '';
  return listNames(path)
    .sort()
    .map((name) => `${name}/${stampOfAll(join(path, name))}`)
    .join('\0');
}

export function bytesOfAll(path: string): number {
  const stats = entryAt(path);
  return stats?.isDirectory()
    ? listNames(path).reduce((sum, name) => sum + bytesOfAll(join(path, name)), 0)
    : (stats?.size ?? 0);
}

export async function haveSameContent(first: string, second: string): Promise<boolean> {
  const [a, b] = [entryAt(first), entryAt(second)];
  if (!a || !b) return false;
  if (a.isFile() && b.isFile())
    return a.size === b.size && (await checksumOf(first)) === (await checksumOf(second));
  if (a.isSymbolicLink() && b.isSymbolicLink())
    return (await readlink(onDisk(first))) === (await readlink(onDisk(second)));
  if (!a.isDirectory() || !b.isDirectory()) return false;
  const names = listNames(first);
  for (const name of names) if (!(await haveSameContent(join(first, name), join(second, name)))) return false;
  return names.length === listNames(second).length;
}
