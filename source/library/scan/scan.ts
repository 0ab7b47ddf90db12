// Brings the index up to date with the disk, reading only the files that have changed.
import { dirname } from 'node:path';
import { ancestry } from '../../system/files/files.js';
import type { Album } from '../album.js';
import { contentsOf, joinContents } from '../contents.js';
import { type FolderRow, recordsAt, saveFolders, summariesWithin, summaryAt } from '../index/store.js';
import { type Summary, albumAt } from '../index/summary.js';
import type { Contents } from '../photo.js';
import type { FileEntry } from './listing.js';
import type { FileRecord } from './records.js';
import { type FolderReading, type FolderCheck, folderSummaryOf } from './steps.js';
import { ScanThreads } from './threads.js';
import { type ScanOptions, walk } from './walk.js';

export type { ScanOptions };

const filesInOneJob = 64;
const saveEveryBytes = 500_000;

const threadsFor = (options: ScanOptions): ScanThreads =>
  new ScanThreads({ ...options, jobs: options.jobs ?? options.settings.jobs });

interface Extent {
  known: (folder: string) => Summary | undefined;
  enter?: (name: string) => boolean;
  collect?: ((contents: Contents) => void) | undefined;
}

async function scan(
  root: string,
  options: ScanOptions,
  { known, enter, collect }: Extent,
): Promise<Map<string, Summary>> {
  const threads = threadsFor(options);
  const summaries = new Map<string, Summary>();
  const unsaved: FolderRow[] = [];
  const counts = { listing: 0, found: 0, done: 0, unsavedBytes: 0 };
  const advance = (files: number): void =>
    options.progress?.((counts.done += files), counts.listing ? undefined : counts.found);

  const readChanged = async (
    folder: string,
    files: FileEntry[],
    fingerprint: string,
  ): Promise<FolderReading> => {
    const old = new Map((known(folder) && recordsAt(folder))?.map((record) => [record.name, record]));
    const kept: FileRecord[] = [];
    const batches: FileEntry[][] = [];
    for (const file of files) {
      const record = old.get(file.name);
      if (file.stamp && record?.stamp === file.stamp) kept.push(record);
      else if ((batches.at(-1)?.length ?? filesInOneJob) < filesInOneJob) batches.at(-1)?.push(file);
      else batches.push([file]);
    }
    advance(kept.length);
    const parts = await Promise.all(
      batches.map((batch) =>
        threads.run('read', { folder, files: batch }, batch.length).finally(() => advance(batch.length)),
      ),
    );
    const records = kept.concat(...parts.map((part) => JSON.parse(part) as FileRecord[]));
    const contents = contentsOf(folder, records);
    collect?.(contents);
    return {
      summary: folderSummaryOf(records, contents, fingerprint),
      json: kept.length === 0 && parts.length === 1 && parts[0] ? parts[0] : JSON.stringify(records),
    };
  };

  const visit = async (
    folder: string,
    { files, count, fingerprint, unchanged, reading }: FolderCheck,
    folders: string[],
  ): Promise<void> => {
    const before = known(folder);
    let summary: Summary;
    let json: string | undefined;
    counts.found += count;
    if (before && unchanged) {
      advance(count);
      summary = { ...before, folders };
    } else {
      if (reading) advance(count);
      const read = reading ?? (await readChanged(folder, files, fingerprint));
      json = read.json;
      summary = { ...read.summary, folders };
    }
    summaries.set(folder, summary);
    for (const problem of summary.broken ?? []) (problem.isMild ? options.warn : options.fail)?.(problem);
    if (json === undefined && before?.folders.join('/') === folders.join('/')) return;
    unsaved.push({ path: folder, summary, records: json });
    if ((counts.unsavedBytes += json?.length ?? 0) < saveEveryBytes) return;
    counts.unsavedBytes = 0;
    saveFolders(unsaved.splice(0));
  };

  try {
    await walk<FolderCheck>(root, options, {
      enter,
      visit,
      async list(target) {
        const before = known(target.folder);
        const usable = before && (before.expires ?? Infinity) > Date.now();
        const look = (fingerprint?: string): Promise<FolderCheck> =>
          threads.run(
            'look',
            { ...target, known: fingerprint, isNew: !before && !collect },
            (before?.photos ?? 50) + 1,
          );
        counts.listing++;
        try {
          const found = await look(usable ? before.fingerprint : undefined);
          if (!collect || !found.unchanged) return found;
          const records = recordsAt(target.folder);
          if (records) collect(contentsOf(target.folder, records));
          // Without them, the index has been cleared or found ruined since its summaries were read.
          return records ? found : await look();
        } finally {
          counts.listing--;
        }
      },
    });
  } finally {
    saveFolders(unsaved);
  }
  return summaries;
}

/** The exact album tree. `collect` is given the contents of each folder. */
export async function scanLibrary(
  root: string,
  options: ScanOptions,
  collect?: (contents: Contents) => void,
): Promise<Album> {
  const known = summariesWithin(root);
  const summaries = await scan(root, options, { known: (folder) => known.get(folder), collect });
  // A drive that is not mounted shows as an empty folder, so what lay below one is kept for its return.
  const isGone = (folder: string): boolean => {
    const above = ancestry(dirname(folder))
      .map((path) => summaries.get(path))
      .find(Boolean);
    return above !== undefined && above.photos + above.folders.length > 0;
  };
  saveFolders(
    [],
    [...known.keys()].filter((folder) => !summaries.has(folder) && isGone(folder)),
  );
  return albumAt(root, (path) => summaries.get(path), options.settings.imagesFolder);
}

/** What lies in one album now, without looking at the albums below it. */
export async function refreshAlbum(album: string, options: ScanOptions): Promise<Contents> {
  const parts: Contents[] = [];
  const enter = (name: string): boolean => name === options.settings.imagesFolder;
  await scan(album, options, { known: summaryAt, enter, collect: (contents) => parts.push(contents) });
  return joinContents(parts);
}

/** A rough tree, from three photos a folder. It neither reads nor writes the index. */
export async function sampleLibrary(root: string, options: ScanOptions): Promise<Album> {
  const threads = threadsFor(options);
  const summaries = new Map<string, Summary>();
  await walk(root, options, {
    list: (target) => threads.run('sample', target, 5),
    visit(folder, { photos, span, guessed, broken = [] }, folders) {
      summaries.set(folder, { fingerprint: '', folders, photos, span, guessed });
      for (const problem of broken) (problem.isMild ? options.warn : options.fail)?.(problem);
      options.progress?.(summaries.size);
    },
  });
  return albumAt(root, (path) => summaries.get(path), options.settings.imagesFolder);
}
