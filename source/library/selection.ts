// Turns the paths that a person names into photos.
import { lstatSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { withFile } from '../metadata/containers/bytes.js';
import { headerOf } from '../metadata/read.js';
import { Failure, UsageError, explain, isAbort } from '../system/errors.js';
import { commonFolder, isFolder, isWithin, statOf, unlessRefused } from '../system/files/files.js';
import { Identities } from '../system/files/identity.js';
import { onDisk } from '../system/files/names.js';
import type { Task } from '../system/task.js';
import type { Album } from './album.js';
import { readFamilies } from './contents.js';
import type { PhotoList } from './index/photo-list.js';
import { tablesOf } from './index/table.js';
import { type Library, isIndexed, scanLibrary } from './library.js';
import { type Photo, filesOf, unreadJson } from './photo.js';
import { type Chosen, type Source, choose } from './query/choose.js';
import type { Query } from './query/parse.js';
import { isSidecarName } from './scan/records.js';
import type { ScanOptions } from './scan/scan.js';

export interface Selection extends Omit<Chosen, 'photos'> {
  /** Oldest first, each once; those in `albums` too. */
  photos: Photo[];
  /** The folders that were named whole. A query selects photos, and so leaves this empty. */
  albums: string[];
  /** The folders that were named, whole or to be searched. */
  searched?: string[];
  /** Files that were named and are no photo, such as a broken one. Only moving, copying and deleting take them. */
  others?: string[];
  /** The album trees of those. */
  trees?: Album[];
  /** What was named or met, and could not be read. */
  unread?: string[];
  /** The folder below which outputs keep the tree. */
  base: string;
}

export const selectionOf = (photos: Photo[]): Selection => ({
  photos,
  albums: [],
  base: commonFolder([...new Set(photos.map(({ path }) => dirname(path)))]),
});

export const scanOptionsFor = (task: Task, activity = 'Reading'): ScanOptions => ({
  ...task,
  progress: (done, total) => task.progress(activity, done, total),
});

/** The library that work on `path` belongs to: the one named, else the setting where it holds the path, else `otherwise`. */
export function libraryFor(path: string, { library, settings }: Task, otherwise: string): string {
  return library ?? (settings.library && isWithin(path, settings.library) ? settings.library : otherwise);
}

function whyNoPhoto(path: string): unknown {
  if (isSidecarName(basename(path))) {
    return new Failure({
      cause: 'it is a sidecar, and its photo is not beside it',
      remedy: 'Name a photo or an album',
    });
  }
  try {
    withFile(path, (bytes) => headerOf(bytes, basename(path)));
    return new Failure({ cause: 'it changed while it was being read', remedy: 'Try again' });
  } catch (error) {
    return error;
  }
}

/** The photos that these files are, or are companions of, in the order named. */
export function photosAt(paths: readonly string[], { fail }: Pick<Task, 'fail'>): Photo[] {
  const folders = new Map<string, string[]>();
  for (const path of paths) {
    const names = folders.get(dirname(path)) ?? [];
    folders.set(dirname(path), names);
    names.push(basename(path));
  }
  const owners = new Map<string, Photo>();
  for (const [folder, names] of folders) {
    try {
      for (const photo of readFamilies(folder, names).photos) {
        for (const path of filesOf(photo)) owners.set(path, photo);
      }
    } catch (error) {
      fail(explain(error, folder));
    }
  }
  for (const path of paths) if (!owners.has(path)) fail(explain(whyNoPhoto(path), path));
  return [...new Set(paths.flatMap((path) => owners.get(path) ?? []))];
}

/** Parts paths into folders and files. One that is neither is a failure, and the rest go on. */
export function sortOut(
  paths: readonly string[],
  { fail }: Pick<Task, 'fail'>,
  isKnownFolder?: (path: string) => boolean,
): { folders: string[]; files: string[] } {
  const folders: string[] = [];
  const files: string[] = [];
  for (const path of new Set(paths)) {
    try {
      const stats = isKnownFolder?.(path) ? undefined : statSync(onDisk(path));
      if (stats && !stats.isDirectory() && !stats.isFile())
        throw new Failure({ cause: 'it is a pipe, a socket or a device' });
      (stats?.isFile() ? files : folders).push(path);
    } catch (error) {
      fail(explain(error, path));
    }
  }
  return { folders, files };
}

/** Several queries must all match. */
export async function readQuery(...texts: readonly string[]): Promise<Query> {
  const { parseQuery, allOf } = await import('./query/parse.js');
  // An empty variable in a script must not select everything.
  if (texts.every((text) => !text.trim()))
    throw new UsageError({ cause: 'the query is empty', remedy: 'Give words or terms, such as tag:kids' });
  return allOf(texts.filter((text) => text.trim()).map(parseQuery));
}

/** A selection whose photos are still in the index, and can be gone through a page at a time. */
export interface Listed extends Omit<Selection, keyof Chosen | 'trees'> {
  photos: PhotoList;
  libraries: Library[];
}

/** What `PATH...` means: an album stands for all below it. With `cached`, the index is trusted. */
export const find = (
  paths: readonly string[],
  task: Task & { cached?: boolean },
  where?: string | Query,
): Promise<Listed> => gather(paths, task, where, false);

/** The same, with all its photos in hand, for work on them. */
export async function select(
  paths: readonly string[],
  task: Task,
  where?: string | Query,
): Promise<Selection & { trees: Album[] }> {
  const { photos, libraries, ...rest } = await gather(paths, task, where, true);
  return { ...rest, photos: [...photos.pages()].flat(), trees: libraries.map(({ tree }) => tree) };
}

/** Folders whose dates rule them out are passed over, unless it `tellsOfRest`. */
async function gather(
  paths: readonly string[],
  given: Task & { cached?: boolean },
  where: string | Query | undefined,
  tellsOfRest: boolean,
): Promise<Listed & Chosen> {
  const query = typeof where === 'string' ? await readQuery(where) : where;
  const isWanted = query && !tellsOfRest ? (await import('./query/matching.js')).daysTest(query) : undefined;
  const unread: string[] = [];
  const task: Task = {
    ...given,
    fail(problem) {
      if (problem.path) unread.push(problem.path);
      given.fail(problem);
    },
    warn(problem) {
      if (problem.path && !unlessRefused(() => statOf(problem.path ?? ''))) unread.push(problem.path);
      given.warn(problem);
    },
  };
  const { folders, files } = sortOut(paths, task, given.cached ? isIndexed : undefined);
  const sources: Source[] = [];
  const libraries: Library[] = [];
  for (const folder of folders) {
    try {
      const library = await scanLibrary(folder, scanOptionsFor(task));
      libraries.push(library);
      sources.push({
        tables: await library.tables(scanOptionsFor(task), isWanted),
        library: libraryFor(folder, task, folder),
      });
    } catch (error) {
      if (isAbort(error)) throw error;
      task.fail(explain(error, folder));
    }
  }
  const base = commonFolder([...new Set([...folders, ...files.map((file) => dirname(file))])]);
  sources.push({ tables: tablesOf(photosAt(files, task)), library: libraryFor(base, task, base) });
  const chosen = await choose(sources, query, given);
  for (const path of chosen.photos.groups('unread').keys()) if (path) given.warn(unreadJson(path));
  const albums = query ? [] : libraries.map(({ root }) => root);
  return { ...chosen, albums, searched: folders, base, libraries, unread };
}

/** For moving, copying and deleting, which take an album whole without looking inside, and any file as it is. */
export function selectWhole(paths: readonly string[], task: Task): Selection {
  const present = [...new Set(paths)].filter((path) => {
    try {
      return lstatSync(onDisk(path));
    } catch (error) {
      task.fail(explain(error, path));
      return false;
    }
  });
  const files = present.filter((path) => !isFolder(path));
  const others: string[] = [];
  const photos = photosAt(files, { fail: ({ path = '' }) => files.includes(path) && others.push(path) });
  return {
    photos,
    albums: present.filter(isFolder),
    others,
    base: commonFolder([...new Set(present.map((path) => dirname(path)))]),
  };
}

/** The library that holds a path, spelled as a folder above it, whatever name the path reaches the library by. */
export function libraryHolding(path: string, { library, settings }: Task): string | undefined {
  const root = library ?? settings.library;
  return root === null ? undefined : new Identities().ancestorThatIs(path, root);
}
