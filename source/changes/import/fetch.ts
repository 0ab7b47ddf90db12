// Whatever photos come from is first made into a folder or a file, so that one import serves all.
import { statSync } from 'node:fs';
import { mkdtemp, rename } from 'node:fs/promises';
import { basename, join, relative, sep } from 'node:path';
import { formatOfName } from '../../metadata/formats.js';
import { readFile } from '../../metadata/read.js';
import { usualExtension } from '../../pictures/output-formats.js';
import { download, isUrl, withoutPassword } from '../../system/download.js';
import { Failure, UsageError, explain, isAbort } from '../../system/errors.js';
import { isFolder } from '../../system/files/files.js';
import { locate } from '../../system/files/identity.js';
import { onDisk } from '../../system/files/names.js';
import type { Task } from '../../system/task.js';
import type { Secrets } from '../archives/age.js';
import { backupLabel, isArchive, unpackArchive } from '../archives/unpack.js';
import { readCamera, scanPage } from './devices.js';

export interface ImportSource {
  /** A folder or a file. */
  path: string;
  /** Only for what was fetched or is a device, and so is never moved: what to call one of its files in a report. */
  nameOf?: (path: string) => string;
  /** Its folders are albums, and are kept. */
  keepsTree?: boolean;
  /** `export --originals` made it, so every file in it is wanted. */
  isBackup?: boolean;
}

/** A string is an absolute path or a URL. */
export type Origin = string | { from: 'camera' | 'scanner'; device?: string; dpi?: number };

export const defaultScanDpi = 300;

const originName = (origin: Origin): string =>
  typeof origin === 'string' ? withoutPassword(origin) : origin.from;

const below = (name: string, folder: string) => (path: string) =>
  `${name}/${relative(folder, path).replaceAll(sep, '/')}`;

async function unpacked(
  archive: string,
  name: string,
  scratch: string,
  task: Task,
  secrets: Secrets,
): Promise<ImportSource> {
  const path = await mkdtemp(join(scratch, 'archive-'));
  task.progress('Unpacking', 0);
  const { problems, renamed, comment } = await unpackArchive(archive, path, {
    ...secrets,
    signal: task.signal,
  });
  for (const problem of problems) task.fail(problem);
  for (const problem of renamed) task.warn(problem);
  return { path, nameOf: below(name, path), keepsTree: true, isBackup: comment.startsWith(backupLabel) };
}

/** An address often ends in no extension, or in that of the script that serves it. */
async function withExtension(path: string): Promise<string> {
  const format = formatOfName(path) ? undefined : readFile(path, basename(path))?.format;
  if (!format) return path;
  await rename(onDisk(path), onDisk(path + usualExtension(format)));
  return path + usualExtension(format);
}

async function fetched(origin: Origin, scratch: string, task: Task, secrets: Secrets): Promise<ImportSource> {
  const name = originName(origin);
  if (typeof origin === 'string' && !isUrl(origin)) {
    return isArchive(origin) && !isFolder(origin)
      ? unpacked(origin, name, scratch, task, secrets)
      : { path: origin };
  }
  // gphoto2 would show only the kinds of file that it knows, and HEIC is not one of them.
  if (typeof origin !== 'string' && origin.from === 'camera' && origin.device?.startsWith('disk:')) {
    const path = locate(origin.device.slice('disk:'.length));
    statSync(onDisk(path));
    return { path, nameOf: below(`${name}:`, path) };
  }
  const folder = await mkdtemp(join(scratch, 'source-'));
  if (typeof origin === 'string') {
    task.progress('Downloading', 0);
    const path = await download(origin, folder, task.signal);
    return isArchive(path)
      ? unpacked(path, name, scratch, task, secrets)
      : { path: await withExtension(path), nameOf: () => name };
  }
  if (origin.from === 'camera') await readCamera(origin.device, folder, task);
  else await scanPage(origin.device, origin.dpi ?? defaultScanDpi, folder, task);
  return { path: folder, nameOf: below(`${name}:`, folder) };
}

/** `scratch` must last until the import is over: see `withScratch`. A path that is no archive is its own source. */
export async function fetchSource(
  origin: Origin,
  scratch: string,
  task: Task,
  secrets: Secrets = {},
): Promise<ImportSource> {
  try {
    return await fetched(origin, scratch, task, secrets);
  } catch (error) {
    if (isAbort(error) || error instanceof UsageError) throw error;
    throw new Failure({ ...explain(error), path: originName(origin) });
  }
}
