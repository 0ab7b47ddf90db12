// The pieces into which a scan is cut, so that any thread can do one.
import { formatOfName } from '../../metadata/formats.js';
import { digest, listNames, listSubfolders } from '../../system/files/files.js';
import { compareNames } from '../../system/files/names.js';
import { stemKey } from '../companions/grouping.js';
import { contentsOf, sampleFamilies } from '../contents.js';
import { type Summary, summarise } from '../index/summary.js';
import type { Contents } from '../photo.js';
import { isCardFolder } from './cards.js';
import { type FileEntry, type Listing, inFolder, listFolder } from './listing.js';
import { type FileRecord, readRecord } from './records.js';
import { type Rules, skipperFor } from './skip.js';

export interface FolderToScan {
  folder: string;
  /** The real paths of the folders from which links were followed on the way here. */
  trail: string[];
  rules: Rules;
}

/** A folder as read: its summary, and its records as JSON. */
export interface FolderReading {
  summary: Omit<Summary, 'folders'>;
  json: string;
}

export interface FolderCheck extends Listing {
  fingerprint: string;
  /** The fingerprint is the known one, and so the files are counted but not listed. */
  unchanged: boolean;
  count: number;
  reading?: FolderReading;
}

/** Guessed dates are in the machine's zone, so a summary is good for one zone only. */
const zone = (): string =>
  [0, 1, 2, 3].map((step) => new Date(1e12 + step * 2.05e11).getTimezoneOffset()).join();

function fingerprintOf(files: readonly FileEntry[]): string {
  if (files.some(({ stamp }) => !stamp)) return '';
  return digest(files.reduce((text, { name, stamp }) => `${text}/${name}/${stamp}`, zone()));
}

function namesIn({ folder, rules }: FolderToScan): string[] {
  const skipped = skipperFor(rules);
  return listNames(folder).filter((name) => !skipped(name));
}

function listAlbum({ folder, trail }: FolderToScan, names: string[]): Listing {
  const listing = listFolder(folder, names, trail);
  return { ...listing, folders: listing.folders.filter(({ name }) => !isCardFolder(inFolder(folder, name))) };
}

/** A folder whose files can't all be trusted next time gets no fingerprint. */
export const folderSummaryOf = (
  records: readonly FileRecord[],
  contents: Contents,
  fingerprint: string,
): FolderReading['summary'] => ({
  fingerprint: records.every(({ stamp }) => stamp) ? fingerprint : '',
  ...summarise(contents),
});

/** More files than this are read in batches, so that threads can share them. */
const filesAtOneGo = 300;
/** So are those of a folder that took this many milliseconds to list, which is waiting for a disk or a network. */
const slowListing = 20;

export const scanSteps = {
  /** A folder that `isNew` to the index is read there and then, if it is small. */
  look(target: FolderToScan & { known?: string; isNew?: boolean }): FolderCheck {
    const { folder, known, isNew } = target;
    const start = performance.now();
    const listing = listAlbum(target, namesIn(target));
    const isSlow = performance.now() - start > slowListing;
    const { files } = listing;
    const fingerprint = fingerprintOf(files);
    const unchanged = fingerprint !== '' && fingerprint === known;
    const look = { ...listing, fingerprint, unchanged, count: files.length, files: [] };
    if (!isNew || isSlow || files.length > filesAtOneGo) return unchanged ? look : { ...look, files };
    const records = files.map((entry) => readRecord(folder, entry));
    const summary = folderSummaryOf(records, contentsOf(folder, records), fingerprint);
    return { ...look, reading: { summary, json: JSON.stringify(records) } };
  },

  /** Gives JSON, which is quicker to pass between threads than objects are, and is what the index keeps. */
  read: ({ folder, files }: { folder: string; files: FileEntry[] }): string =>
    JSON.stringify(files.map((entry) => readRecord(folder, entry))),

  /** Dates a folder from its first, middle and last photo by name. */
  sample(target: FolderToScan): Listing & Pick<Summary, 'photos' | 'span' | 'guessed' | 'broken'> {
    const names = namesIn(target);
    const subfolders = new Set(listSubfolders(target.folder));
    const photos = names.filter((name) => formatOfName(name) && !subfolders.has(name)).sort(compareNames);
    const picks = [0, photos.length >> 1, photos.length - 1].flatMap((index) => photos[index] ?? []);
    return {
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
