// The pieces into which a scan is cut, so that any thread can do one. What is large passes between them as JSON,
// which the main thread hands on without looking inside.
import { formatOfName } from '../../metadata/formats.js';
import { digest, listNames, listSubfolders } from '../../system/files/files.js';
import { compareNames } from '../../system/files/names.js';
import { stemKey } from '../companions/grouping.js';
import { contentsOf, sampleFamilies } from '../contents.js';
import type { FolderParts } from '../index/engine.js';
import { deflated, inflated } from '../index/packing.js';
import { type Summary, summarise } from '../index/summary.js';
import { packTable } from '../index/table.js';
import { isCardFolder } from './cards.js';
import { type FileEntry, type FileState, type Listing, entryOf, inFolder, listStates } from './listing.js';
import { type FileRecord, readRecord } from './records.js';
import { type Rules, skipperFor } from './skip.js';

export interface FolderToScan {
  folder: string;
  /** The real paths of the folders from which links were followed on the way here. */
  trail: string[];
  rules: Rules;
}

export interface FolderReading {
  summary: Omit<Summary, 'folders'>;
  parts: FolderParts;
}

export interface FolderCheck extends Listing<never> {
  count: number;
  /** It is only what the index says. */
  unseen?: true;
  /** Where it is not as it was known, and has been read there and then. */
  reading?: FolderReading;
  /** Where it is not as it was known, and is yet to be read. `entries` is JSON. */
  changed?: { fingerprint: string; entries: string };
}

interface Look extends FolderToScan {
  /** Its fingerprint in the index. */
  known?: string;
  /** The index has nothing of it. */
  isNew?: boolean;
  /** The disk is slow, so no thread should do many files one after another. */
  isSlow?: boolean;
}

/** Files still to be read, as JSON. */
interface Batch {
  entries: string;
  count: number;
}

/** A file that takes this many milliseconds is waiting for a disk or a network. */
export const slowFile = 1;

export const filesInBatch = (isSlow = false): number => (isSlow ? 12 : 300);

export const inBatches = <Item>(items: readonly Item[], size: number): Item[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));

/** A folder whose files can't all be trusted next time has none. */
function fingerprintOf(files: readonly FileState[]): string {
  const numbers = new Float64Array(files.length * 4);
  let [names, at] = ['', 0];
  for (const { name, size, mtimeMs, ctimeMs, ino, isSettled } of files) {
    if (!isSettled) return '';
    names += `${name}/`;
    numbers[at++] = size;
    numbers[at++] = mtimeMs;
    numbers[at++] = ctimeMs;
    numbers[at++] = ino;
  }
  return digest(Buffer.concat([Buffer.from(names, 'utf16le'), new Uint8Array(numbers.buffer)]));
}

function namesIn({ folder, rules }: FolderToScan): string[] {
  const skipped = skipperFor(rules);
  return listNames(folder).filter((name) => !skipped(name));
}

function listAlbum({ folder, trail }: FolderToScan, names: readonly string[]): Listing<FileState> {
  const listing = listStates(folder, names, trail);
  return { ...listing, folders: listing.folders.filter(({ name }) => !isCardFolder(inFolder(folder, name))) };
}

const joined = (listings: readonly Listing<FileState>[]): Listing<FileState> => ({
  files: listings.flatMap(({ files }) => files),
  folders: listings.flatMap(({ folders }) => folders),
  warnings: listings.flatMap(({ warnings }) => warnings),
  failures: listings.flatMap(({ failures }) => failures),
});

/** So that a part is sent between threads alone, and not with the pool that it was cut from. */
const ownCopy = (bytes: Uint8Array): Uint8Array => new Uint8Array(bytes);

function readingOf(folder: string, records: readonly FileRecord[], fingerprint: string): FolderReading {
  const contents = contentsOf(folder, records);
  return {
    summary: { fingerprint: records.every(({ stamp }) => stamp) ? fingerprint : '', ...summarise(contents) },
    parts: { table: packTable(folder, contents.photos), records: ownCopy(deflated(JSON.stringify(records))) },
  };
}

function check({ folder, known, isNew, isSlow }: Look, { files, ...rest }: Listing<FileState>): FolderCheck {
  const fingerprint = fingerprintOf(files);
  const found = { ...rest, files: [], count: files.length };
  if (fingerprint !== '' && fingerprint === known) return found;
  const entries = files.map(entryOf);
  if (!isNew || files.length > filesInBatch(isSlow))
    return { ...found, changed: { fingerprint, entries: JSON.stringify(entries) } };
  const records = entries.map((entry) => readRecord(folder, entry));
  return { ...found, reading: readingOf(folder, records, fingerprint) };
}

function recordsIn(packed: Uint8Array | undefined): FileRecord[] {
  try {
    return packed ? (JSON.parse(inflated(packed)) as FileRecord[]) : [];
  } catch {
    return []; // They are damaged, and the files will be read again.
  }
}

/** Whether the disk takes its time over each of a few files. One slow answer may be chance. */
const isSlowAt = (target: FolderToScan, names: readonly string[]): boolean =>
  names.length > 0 &&
  [0, 1, 2].every((at) => {
    const start = performance.now();
    listStates(target.folder, [names[at % names.length] ?? ''], target.trail);
    return performance.now() - start > slowFile;
  });

export const scanSteps = {
  /** Tells whether a folder has changed. On a slow disk it gives the names of a large one, for threads to `list`. */
  look(target: Look): FolderCheck | { names: string[] } {
    const names = namesIn(target);
    if (names.length > filesInBatch(true) && isSlowAt(target, names)) return { names };
    return check(target, listAlbum(target, names));
  },

  list: (target: FolderToScan & { names: string[] }): string =>
    JSON.stringify(listAlbum(target, target.names)),

  lookAtListed: (target: Look & { listings: string[] }): FolderCheck =>
    check(target, joined(target.listings.map((listing) => JSON.parse(listing) as Listing<FileState>))),

  /** Parts a changed folder's files into those whose records still hold, and those that must be read. */
  compare(input: { entries: string; records?: Uint8Array; isSlow: boolean }): {
    kept: string;
    batches: Batch[];
  } {
    const old = new Map(recordsIn(input.records).map((record) => [record.name, record]));
    const kept: FileRecord[] = [];
    const unread: FileEntry[] = [];
    for (const entry of JSON.parse(input.entries) as FileEntry[]) {
      const record = old.get(entry.name);
      if (entry.stamp && record?.stamp === entry.stamp) kept.push(record);
      else unread.push(entry);
    }
    const batches = inBatches(unread, filesInBatch(input.isSlow));
    return {
      kept: JSON.stringify(kept),
      batches: batches.map((batch) => ({ entries: JSON.stringify(batch), count: batch.length })),
    };
  },

  read: ({ folder, entries }: { folder: string; entries: string }): string =>
    JSON.stringify((JSON.parse(entries) as FileEntry[]).map((entry) => readRecord(folder, entry))),

  finish: ({
    folder,
    records,
    fingerprint,
  }: {
    folder: string;
    records: string[];
    fingerprint: string;
  }): FolderReading =>
    readingOf(
      folder,
      records.flatMap((some) => JSON.parse(some) as FileRecord[]),
      fingerprint,
    ),

  /** Dates a folder from its first, middle and last photo by name. */
  sample(
    target: FolderToScan,
  ): Listing<FileState> & Pick<Summary, 'photos' | 'span' | 'guessed' | 'broken'> & { isSlow: boolean } {
    const names = namesIn(target);
    const subfolders = new Set(listSubfolders(target.folder));
    const photos = names.filter((name) => formatOfName(name) && !subfolders.has(name)).sort(compareNames);
    const picks = [0, photos.length >> 1, photos.length - 1].flatMap((index) => photos[index] ?? []);
    return {
      isSlow: isSlowAt(target, names),
      ...listAlbum(
        target,
        names.filter((name) => subfolders.has(name)),
      ),
      ...summarise(sampleFamilies(target.folder, picks, names)),
      photos: new Set(photos.map(stemKey)).size,
    };
  },
};

export type ScanStep = keyof typeof scanSteps;
export type StepInput<Name extends ScanStep> = Parameters<(typeof scanSteps)[Name]>[0];
export type StepResult<Name extends ScanStep> = ReturnType<(typeof scanSteps)[Name]>;

export interface ScanJob {
  name: ScanStep;
  input: unknown;
}

export interface Timed {
  result: unknown;
  milliseconds: number;
}

export function doScanJob({ name, input }: ScanJob): Timed {
  const start = performance.now();
  const result = (scanSteps[name] as (input: unknown) => unknown)(input);
  return { result, milliseconds: performance.now() - start };
}
