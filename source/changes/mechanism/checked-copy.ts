// Copies that are checked: every file is read back and compared with its source before it counts.
import { createHash } from 'node:crypto';
import { chmodSync, readlinkSync } from 'node:fs';
import { lstat, mkdir, open, readlink, stat, symlink, utimes } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { Failure } from '../../system/errors.js';
import {
  checksumOf,
  entryAt,
  isFolder,
  listNames,
  realPath,
  stampOf,
  unlessRefused,
} from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { hasStrayBytes, nameFromBytes, onDisk } from '../../system/files/names.js';
import { accessOf, isPrivate, setAccess, setOwner } from '../../system/permissions/access.js';
import {
  attributesOf,
  copyAttributes,
  copyAttributesWithCp,
  lacksAttributeLibrary,
  readAttribute,
} from '../../system/permissions/attributes.js';
import type { Task } from '../../system/task.js';

export const stillBeingWritten = (path: string): Failure =>
  new Failure({ path, cause: 'it is still being written', remedy: 'Try again when it is complete' });

export const insideItself = (): Failure =>
  new Failure({ cause: 'an album cannot go inside itself', remedy: 'Choose another place' });

/** As much of a task as copying needs. */
export type Copying = Partial<Pick<Task, 'signal' | 'warn'>>;

function warnOfLost(from: string, lost: readonly string[], { warn }: Copying): void {
  if (lost.length === 0) return;
  warn?.({
    path: dirname(from),
    cause: `some attributes of what is here could not be kept where it went: ${lost.join(', ')}`,
  });
}

/** For files that go into an archive or onto a disc, which hold no attributes. */
export function warnOfAttributes(files: readonly string[], copying: Copying): void {
  for (const file of files) warnOfLost(file, attributesOf(realPath(file)), copying);
}

/** The names of a file's attributes that its twin lacks, or has with another value. */
export function attributesUnlike(file: string, twin: string): string[] {
  const [own, other] = [realPath(file), realPath(twin)];
  return attributesOf(own).filter(
    (name) => readAttribute(own, name)?.toString() !== readAttribute(other, name)?.toString(),
  );
}

/** For a duplicate that goes to the trash. */
export function warnOfOwnAttributes(file: string, twin: string, { warn }: Copying): void {
  const own = attributesUnlike(file, twin);
  if (own.length > 0)
    warn?.({
      path: file,
      cause: `attributes that its twin lacks go to the trash with it: ${own.join(', ')}`,
    });
}

/** Gives a copy its source's attributes, owner, group and permissions, and warns of what its drive can't hold. */
export function copyAccess(from: string, to: string, copying: Copying): void {
  const real = realPath(from);
  const hasOddName = [real, to].some((path) => hasStrayBytes(basename(path)));
  const isOutOfReach = !isFolder(to) && (hasOddName || lacksAttributeLibrary());
  const lost = isOutOfReach ? [] : copyAttributes(real, to);
  const keptByCp = isOutOfReach && copyAttributesWithCp(real, to);
  const access = accessOf(real);
  if (keptByCp) setOwner(to, access);
  else if (!setAccess(to, access)) lost.push('the access list');
  if (isOutOfReach && !keptByCp)
    lost.push(
      hasOddName ? 'any that a file has whose name is not UTF-8' : 'any that a file has, for want of GNU cp',
    );
  warnOfLost(from, lost, copying);
}

/** Node cuts a time down to whole microseconds. Aiming at the middle of one keeps a float's error from tipping it. */
export const setModified = (path: string, milliseconds: number): Promise<void> =>
  utimes(onDisk(path), Date.now() / 1000, (Math.floor(milliseconds * 1000) + 0.5) / 1e6);

/**
 * Follows a link. The copy has the source's times and attributes, and is on the disk when this returns. It has its
 * permissions too, unless it is made `asNewFile`, which keeps only a private file private.
 */
export async function copyFileChecked(
  from: string,
  to: string,
  copying: Copying & { asNewFile?: boolean } = {},
): Promise<void> {
  const source = await open(onDisk(from));
  try {
    const before = await source.stat();
    const hash = createHash('sha256');
    const target = await open(onDisk(to), 'wx', 0o600 | (copying.asNewFile && !isPrivate(from) ? 0o666 : 0));
    try {
      for await (const chunk of source.createReadStream({
        highWaterMark: 1 << 20,
        autoClose: false,
        signal: copying.signal,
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
    if (copying.asNewFile) warnOfLost(from, copyAttributes(realPath(from), to), copying);
    else copyAccess(from, to, copying);
  } finally {
    await source.close();
  }
}

/** Gives a copy made `asNewFile` the attributes and the privacy that its source has got since, as far as its drive allows. */
export function updateAccess(from: string, to: string): void {
  copyAttributes(realPath(from), to);
  if (isPrivate(from) && !isPrivate(to)) unlessRefused(() => chmodSync(onDisk(to), 0o600));
}

export interface AlbumCopy {
  /** Its real path. A link that leads out of it by a relative path is copied with the whole one. */
  album: string;
  leavesOut: (name: string) => boolean;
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
  copying: Copying,
  copy?: AlbumCopy,
): Promise<void> {
  const identities = new Identities();
  const copyOne = async (source: string, target: string): Promise<void> => {
    const stats = await lstat(onDisk(source));
    if (stats.isFile()) return copyFileChecked(source, target, copying);
    if (stats.isSymbolicLink()) {
      const outward = copy && outwardTarget(source, copy.album);
      return symlink(outward ? onDisk(outward) : await readlink(onDisk(source), 'buffer'), onDisk(target));
    }
    if (!stats.isDirectory())
      throw new Failure({
        path: source,
        cause: 'it is a pipe, a socket or a device',
        remedy: 'Move it away',
      });
    // A folder deep in an album may be mounted elsewhere, where nothing above it shows what it is part of.
    if (identities.areSame(source, dirname(to))) throw insideItself();
    await mkdir(onDisk(target), 0o700);
    for (const name of listNames(source)) {
      if (!copy?.leavesOut(name)) await copyOne(join(source, name), join(target, name));
    }
    await setModified(target, stats.mtimeMs);
    copyAccess(source, target, copying);
  };
  return copyOne(from, to);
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

/** Backup programs compare times, some only to two seconds. */
export const noticeablyAfter = (modified: number): number =>
  Math.abs(Date.now() - modified) < 2000 ? modified + 2000 : Date.now();
