// Brings the index up to date with the disk, reading only the files that have changed.
import type { Problem } from '../../system/errors.js';
import { digest } from '../../system/files/files.js';
import type { Settings } from '../../system/settings/table.js';
import type { Album } from '../album.js';
import { type FolderRow, partAt, saveFolders } from '../index/store.js';
import { type Summary, albumAt } from '../index/summary.js';
import type { Subfolder } from './listing.js';
import { type FolderCheck, type FolderReading, type FolderToScan, filesInBatch, inBatches } from './steps.js';
import { ScanThreads } from './threads.js';
import { type ScanOptions, walk } from './walk.js';

export type { ScanOptions };

const saveEveryBytes = 500_000;

const threadsFor = (options: ScanOptions): ScanThreads =>
  new ScanThreads({ ...options, jobs: options.jobs ?? options.settings.jobs });

/** Guessed dates are in the machine's zone, texts in the code page, and the rules say what a folder holds. */
export function basisOf({ codePage, skip, thumbnailsFolder }: Settings): string {
  const offsets = Array.from({ length: 100 }, (_, step) =>
    new Date(6e11 + step * 1.3e10).getTimezoneOffset(),
  );
  return digest(JSON.stringify([offsets, codePage, skip, thumbnailsFolder])).slice(0, 8);
}

/** Whether it still holds, so long as its files are the same. */
const isUsable = (summary: Summary, basis: string): boolean =>
  summary.basis === basis && (summary.expires === undefined || summary.expires > Date.now());

/** Whether it will do without a look at its files. */
export const isTrustworthy = (summary: Summary, basis: string): boolean =>
  summary.fingerprint !== '' && !summary.doubted && isUsable(summary, basis);

export function tellOfBroken({ broken = [] }: Pick<Summary, 'broken'>, { warn, fail }: ScanOptions): void {
  for (const problem of broken) (problem.isMild ? warn : fail)?.(problem);
}

export interface Extent {
  known: (folder: string) => Summary | undefined;
  /** Whether to go into a folder below the root. */
  enter?: (folder: string) => boolean;
  /** Is told of each folder once the index has it. Where nothing has changed, the summary is the very one that was known. */
  found: (folder: string, summary: Summary) => void;
}

const asKnown = ({ folders, links, photos }: Summary): FolderCheck => ({
  unseen: true,
  count: photos,
  files: [],
  folders: folders.map((name) => links?.find((link) => link.name === name) ?? { name }),
  warnings: [],
  failures: [],
});

const outOfDate = (path: string): Problem => ({
  path,
  cause: 'it is due to be read again and is out of reach, so this answer may be out of date',
  remedy: 'Check that its drive is connected',
});

function withSubfolders(summary: Omit<Summary, 'folders'>, subfolders: readonly Subfolder[]): Summary {
  const links = subfolders.filter(({ link }) => link);
  return {
    ...summary,
    folders: subfolders.map(({ name }) => name),
    links: links.length > 0 ? links : undefined,
  };
}

const hasSubfolders = ({ folders, links = [] }: Summary, subfolders: readonly Subfolder[]): boolean =>
  folders.length === subfolders.length &&
  subfolders.every(({ name }, at) => name === folders[at]) &&
  (subfolders.length === 0 ||
    JSON.stringify(links) === JSON.stringify(subfolders.filter(({ link }) => link)));

async function look(
  threads: ScanThreads,
  target: FolderToScan & { known?: string; isNew: boolean },
  weight: number,
): Promise<FolderCheck> {
  const found = await threads.run('look', target, weight);
  if (!('names' in found)) return found;
  threads.expectSlow();
  const listings = await Promise.all(
    inBatches(found.names, filesInBatch(true)).map((names) =>
      threads.run('list', { ...target, names }, names.length),
    ),
  );
  return threads.run('lookAtListed', { ...target, isSlow: true, listings }, 1);
}

async function readChanged(
  threads: ScanThreads,
  folder: string,
  { count, entries, fingerprint }: { count: number; entries: string; fingerprint: string },
  advance: (files: number) => void,
): Promise<FolderReading> {
  const { isSlow } = threads;
  const { kept, batches } = await threads.run(
    'compare',
    { entries, records: partAt(folder, 'records'), isSlow },
    count,
  );
  advance(batches.reduce((left, batch) => left - batch.count, count));
  const read = await Promise.all(
    batches.map((batch) =>
      threads
        .run('read', { folder, entries: batch.entries }, batch.count)
        .finally(() => advance(batch.count)),
    ),
  );
  return threads.run('finish', { folder, records: [kept, ...read], fingerprint }, 1);
}

export async function scan(root: string, options: ScanOptions, extent: Extent): Promise<void> {
  const { known, enter } = extent;
  const threads = threadsFor(options);
  const basis = basisOf(options.settings);
  const unsaved: FolderRow[] = [];
  const counts = { listing: 0, found: 0, done: 0, unsavedBytes: 0, outOfReach: 0 };
  const advance = (files: number): void =>
    options.progress?.((counts.done += files), counts.listing ? undefined : counts.found);

  const save = (): void => {
    counts.unsavedBytes = 0;
    saveFolders(unsaved);
    for (const { path, summary } of unsaved.splice(0)) extent.found(path, summary);
  };

  const list = async (target: FolderToScan): Promise<FolderCheck> => {
    const before = known(target.folder);
    const usable = before && isUsable(before, basis) ? before : undefined;
    const isTrusted = before && options.cached;
    if (isTrusted && isTrustworthy(before, basis)) return asKnown(before);
    counts.listing++;
    try {
      return await look(
        threads,
        { ...target, known: usable?.fingerprint, isNew: !before },
        (before?.photos ?? 50) + 1,
      );
    } catch (error) {
      if (!isTrusted || options.signal?.aborted) throw error;
      if (counts.outOfReach++ === 0) options.warn?.(outOfDate(target.folder));
      return asKnown(before);
    } finally {
      counts.listing--;
    }
  };

  const visit = async (folder: string, found: FolderCheck, subfolders: Subfolder[]): Promise<void> => {
    const { count, changed } = found;
    const before = known(folder);
    counts.found += count;
    if (!changed) advance(count);
    const reading = changed
      ? await readChanged(threads, folder, { ...changed, count }, advance)
      : found.reading;
    // The walk keeps `found` until it is through with all that lies below.
    found.changed = found.reading = undefined;
    const isCleared = before?.doubted && !found.unseen;
    const own = reading
      ? { ...reading.summary, basis }
      : isCleared
        ? { ...before, doubted: undefined }
        : before;
    if (!own) return;
    const summary =
      own === before && hasSubfolders(before, subfolders) ? before : withSubfolders(own, subfolders);
    tellOfBroken(summary, options);
    if (summary === before) return extent.found(folder, summary);
    unsaved.push({ path: folder, summary, parts: reading?.parts });
    if ((counts.unsavedBytes += reading?.parts.table.length ?? 0) > saveEveryBytes) save();
  };

  try {
    await walk(root, options, { enter, visit, list });
  } finally {
    save();
  }
}

/** A rough tree, from three photos a folder. It neither reads nor writes the index. */
export async function sampleLibrary(
  root: string,
  options: ScanOptions,
  /** Where the whole takes a while, it is given the means to have the tree so far. */
  grown?: (treeSoFar: () => Album) => void,
): Promise<Album> {
  const threads = threadsFor(options);
  const summaries = new Map<string, Summary>();
  const patience = performance.now() + 1000;
  const tree = (): Album => albumAt(root, (path) => summaries.get(path), options.settings.imagesFolder);
  await walk(root, options, {
    list: (target) => threads.run('sample', target, 5),
    visit(folder, { photos, span, guessed, broken, isSlow }, subfolders) {
      if (isSlow) threads.expectSlow();
      summaries.set(folder, withSubfolders({ fingerprint: '', photos, span, guessed }, subfolders));
      tellOfBroken({ broken }, options);
      options.progress?.(summaries.size);
      if (threads.isSlow || performance.now() > patience) grown?.(tree);
    },
  });
  return tree();
}
