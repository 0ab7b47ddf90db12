// Extended attributes: a desktop's tags and comments, and on Linux a file's access list. Node has no way to them.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname } from 'node:path';
import type * as Xattr from '@napi-rs/xattr';
import { remembering } from '../collections.js';
import { isFolder } from '../files/files.js';
import { hasStrayBytes, onDisk } from '../files/names.js';

const library = remembering((name: string): typeof Xattr | undefined => {
  try {
    return createRequire(import.meta.url)(name) as typeof Xattr;
  } catch {
    return undefined; // It has no build for Windows, which has no such attributes.
  }
});

/** Linux has attributes, but the library has no binary for some of its processors. */
export const lacksAttributeLibrary = (): boolean =>
  process.platform === 'linux' && !library('@napi-rs/xattr');

/** Gives `undefined` where the drive or the system has no attributes, or refuses this one. */
function attempt<T>(path: string, use: (xattr: typeof Xattr, path: string) => T): T | undefined {
  const xattr = library('@napi-rs/xattr');
  let folder: number | undefined;
  try {
    if (!xattr || !hasStrayBytes(path)) return xattr && use(xattr, path);
    // The library takes only UTF-8, so the way there is through an open folder.
    const [above, name] = isFolder(path) ? [path, '.'] : [dirname(path), basename(path)];
    folder = openSync(onDisk(above), 'r');
    return use(xattr, `/proc/self/fd/${folder}/${name}`);
  } catch {
    return undefined; // Its errors have no code by which to tell those causes apart.
  } finally {
    if (folder !== undefined) closeSync(folder);
  }
}

/** None of these follows a link. */
export const readAttribute = (path: string, name: string): Buffer | undefined =>
  attempt(path, (xattr, at) => xattr.getAttributeSync(at, name)) ?? undefined;

/** Without a value, it removes the attribute. Gives whether that worked. */
export const writeAttribute = (path: string, name: string, value: Buffer | undefined): boolean =>
  attempt(path, (xattr, at) => {
    if (value) xattr.setAttributeSync(at, name, value);
    else xattr.removeAttributeSync(at, name);
    return true;
  }) ?? false;

/** Access lists are set with the permissions, and security labels are the system's to give. */
export const attributesOf = (path: string): string[] =>
  (attempt(path, (xattr, at) => xattr.listAttributesSync(at)) ?? []).filter(
    (name) => !/^(system\.posix_acl|security\.|trusted\.|btrfs\.)/.test(name),
  );

/** Gives the names of those that the copy can't hold. */
export const copyAttributes = (from: string, to: string): string[] =>
  attributesOf(from).filter(
    (name) => !writeAttribute(to, name, readAttribute(from, name) ?? Buffer.alloc(0)),
  );

/** For a file that the library can't reach: GNU cp is handed it open. It copies the access list too. */
export function copyAttributesWithCp(from: string, to: string): boolean {
  const files = [from, to].map((path) => openSync(onDisk(path), 'r'));
  try {
    const words = ['--attributes-only', '--preserve=mode,xattr', '/dev/fd/3', '/dev/fd/4'];
    return spawnSync('cp', words, { stdio: ['ignore', 'ignore', 'ignore', ...files] }).status === 0;
  } finally {
    files.forEach(closeSync);
  }
}
