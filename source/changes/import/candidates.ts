// Looks through the sources of an import, and accounts for every file in them.
import { statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { byDate, contentsOf, readFamilies } from '../../library/contents.js';
import { type Contents, type Photo, filesOf } from '../../library/photo.js';
import { inventoryOf } from '../../library/scan/inventory.js';
import { type FileEntry, listFolder } from '../../library/scan/listing.js';
import { type FileRecord, isSidecarName, readRecord } from '../../library/scan/records.js';
import { isLitter, skipperFor } from '../../library/scan/skip.js';
import { walk } from '../../library/scan/walk.js';
import { Failure, type Problem, explain, isAbort } from '../../system/errors.js';
import { isFolder, listNames, unlessRefused } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { compareNames, onDisk } from '../../system/files/names.js';
import { type FileResult, type Task, failed, leftOut, skipped } from '../../system/task.js';
import { checksumsFor, originalsIn, unneededAmong } from '../originals/kept.js';
import { trashesOf } from '../trash/contents.js';
import { storeName, storesBelow } from '../trash/store.js';
import type { ImportSource } from './fetch.js';

export interface Candidate {
  photo: Photo;
  source: ImportSource;
  /** Its folder within the album that it is imported into. */
  subfolder: string;
}

export interface Candidates {
  /** Source by source, oldest first. */
  candidates: Candidate[];
  /** The files of a backup that are part of no photo, and are restored with them. */
  others: { file: string; source: ImportSource }[];
  /** The kept originals in a backup that none of its files needs, as in one that has been cut down. */
  originals: { file: string; source: ImportSource }[];
  /** Any other files that are part of no photo. */
  rest: FileResult[];
}

export const nameIn = (source: ImportSource, path: string): string => source.nameOf?.(path) ?? path;

const notAPhoto = (path: string): string =>
  isSidecarName(basename(path))
    ? 'not a photo, nor the sidecar of one'
    : 'not a photo, nor a clip that tintype can read';

async function recordsOf(
  folder: string,
  files: readonly FileEntry[],
  advance: () => void,
): Promise<FileRecord[]> {
  const records: FileRecord[] = [];
  for (const entry of files) {
    records.push(readRecord(folder, entry));
    advance();
    // A card is slow, and the keyboard must not wait for it.
    if (records.length % 16 === 0) await setImmediate();
  }
  return records;
}

/** Those that hold more than the originals which come along with their photos. */
function storesLeftBehind(source: ImportSource, candidates: readonly Candidate[], task: Task): string[] {
  const stores = storesBelow(source.path, task);
  const carried = checksumsFor(stores.length > 0 ? candidates.flatMap(({ photo }) => filesOf(photo)) : []);
  const holdsMore = (store: string): boolean =>
    trashesOf(store).length > 0 || originalsIn(store).some((kept) => !carried.has(basename(kept)));
  return stores.filter((store) => unlessRefused(() => holdsMore(store)) ?? true);
}

async function lookThrough(source: ImportSource, task: Task, advance: () => void): Promise<Candidates> {
  const candidates: Candidate[] = [];
  const rest: FileResult[] = [];
  const skip = (path: string, reason: string): void =>
    void rest.push((isLitter(path) ? skipped : leftOut)(nameIn(source, path), reason));
  const fail = ({ path = source.path, ...problem }: Problem): void =>
    void rest.push(failed(nameIn(source, path), new Failure(problem)));
  const take = ({ photos, broken }: Contents, paths: readonly string[]): void => {
    const known = new Set([...photos.flatMap(filesOf), ...broken.map(({ path }) => path)]);
    const taken = new Set(photos.flatMap(filesOf));
    for (const photo of photos) {
      const subfolder = source.keepsTree ? relative(source.path, dirname(photo.path)) : '';
      candidates.push({ photo, source, subfolder });
    }
    broken.filter(({ path }) => !taken.has(path)).forEach(fail);
    for (const path of paths) if (!known.has(path)) skip(path, notAPhoto(path));
  };
  const isSkipped = skipperFor(task.settings);
  const list = (folder: string, trail: string[]) => {
    const names = listNames(folder).filter((name) => name !== storeName);
    for (const name of names.filter(isSkipped))
      skip(
        join(folder, name),
        isFolder(join(folder, name))
          ? 'a folder that is hidden, or has a name that tintype skips'
          : 'not a photo: hidden, or a name that tintype skips',
      );
    return listFolder(
      folder,
      names.filter((name) => !isSkipped(name)),
      trail,
    );
  };

  try {
    if (isFolder(source.path)) {
      const warn = ({ path = '', cause }: Problem): void =>
        skip(path, cause.replace('skipped, because', 'not a photo:'));
      await walk(
        source.path,
        { ...task, progress: undefined, warn, fail },
        {
          list: ({ folder, trail }) => Promise.resolve(list(folder, trail)),
          async visit(folder, { files }) {
            const records = await recordsOf(folder, files, advance);
            take(
              contentsOf(folder, records),
              files.map(({ name }) => join(folder, name)),
            );
          },
        },
      );
    } else {
      statSync(onDisk(source.path));
      const { photos, broken } = readFamilies(dirname(source.path), [basename(source.path)]);
      const named = photos.filter((photo) => filesOf(photo).includes(source.path));
      take({ photos: named, broken: broken.filter(({ path }) => path === source.path) }, [source.path]);
    }
  } catch (error) {
    if (isAbort(error)) throw error;
    fail(explain(error, source.path));
  }
  if (!source.isBackup) {
    const reason = 'it holds a trash, or originals that no photo here needs; see tintype trash';
    for (const store of storesLeftBehind(source, candidates, task))
      rest.push(leftOut(nameIn(source, store), reason));
    return { candidates, others: [], originals: [], rest };
  }
  const taken = new Set(candidates.flatMap(({ photo }) => filesOf(photo)));
  const { files } = await inventoryOf(source.path, task);
  const kept = originalsIn(join(source.path, storeName));
  return {
    candidates,
    originals: unneededAmong(kept, () => files).map((file) => ({ file, source })),
    others: files.filter((file) => !taken.has(file)).map((file) => ({ file, source })),
    rest: [],
  };
}

/** A photo that several sources lead to arrives once. */
export async function findCandidates(sources: readonly ImportSource[], task: Task): Promise<Candidates> {
  const candidates = new Map<string, Candidate>();
  const rest = new Map<string, FileResult>();
  const others: Candidates['others'][] = [];
  const originals: Candidates['originals'] = [];
  const identities = new Identities();
  let files = 0;
  const advance = (): void => {
    task.signal.throwIfAborted();
    task.progress('Looking', ++files);
  };
  for (const source of sources) {
    const found = await lookThrough(source, task, advance);
    for (const candidate of found.candidates.sort((a, b) => byDate(a.photo, b.photo))) {
      candidates.set(identities.entry(candidate.photo.path), candidate);
    }
    others.push(found.others);
    originals.push(...found.originals);
    for (const result of found.rest) rest.set(result.path, result);
  }
  return {
    candidates: [...candidates.values()],
    others: others.flat(),
    originals,
    rest: [...rest.values()].sort((a, b) => compareNames(a.path, b.path)),
  };
}
