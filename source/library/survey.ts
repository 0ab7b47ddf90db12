// The pieces into which a scan is cut, so that any thread can do one.
import { formatOfName } from '../metadata/formats.js';
import { digest, listNames, listSubfolders } from '../system/files.js';
import { compareNames } from '../system/names.js';
import { stemKey } from './companions.js';
import { type FileEntry, type Listing, listFolder } from './listing.js';
import { readFamilies } from './named.js';
import { readRecord } from './records.js';
import { type Rules, skipperFor } from './skip.js';
import { type Summary, summarise } from './summary.js';

export interface Place {
  folder: string;
  /** The real paths of the folders from which links were followed on the way here. */
  trail: string[];
  rules: Rules;
}

export interface Look extends Listing {
  fingerprint: string;
  /** The fingerprint is the known one, and so the files are counted but not listed. */
  unchanged: boolean;
  count: number;
}

/** Guessed dates are in the machine's zone, so a summary is good for one zone only. */
const zone = (): string =>
  [0, 1, 2, 3].map((step) => new Date(1e12 + step * 2.05e11).getTimezoneOffset()).join();

function fingerprintOf(files: readonly FileEntry[]): string {
  if (files.some(({ stamp }) => !stamp)) return '';
  return digest(files.reduce((text, { name, stamp }) => `${text}/${name}/${stamp}`, zone()));
}

function namesIn({ folder, rules }: Place): string[] {
  const skipped = skipperFor(rules);
  return listNames(folder).filter((name) => !skipped(name));
}

export const surveys = {
  look(place: Place & { known?: string }): Look {
    const listing = listFolder(place.folder, namesIn(place), place.trail);
    const fingerprint = fingerprintOf(listing.files);
    const unchanged = fingerprint !== '' && fingerprint === place.known;
    return {
      ...listing,
      fingerprint,
      unchanged,
      count: listing.files.length,
      files: unchanged ? [] : listing.files,
    };
  },

  /** Gives JSON, which is quicker to pass between threads than objects are, and is what the index keeps. */
  read: ({ folder, files }: { folder: string; files: FileEntry[] }): string =>
    JSON.stringify(files.map((entry) => readRecord(folder, entry))),

  /** Dates a folder from its first, middle and last photo by name. */
  sample(place: Place): Listing & Pick<Summary, 'photos' | 'span' | 'guessed' | 'broken'> {
    const names = namesIn(place);
    const subfolders = new Set(listSubfolders(place.folder));
    const photos = names.filter((name) => formatOfName(name) && !subfolders.has(name)).sort(compareNames);
    const picks = [0, photos.length >> 1, photos.length - 1].flatMap((index) => photos[index] ?? []);
    return {
      ...listFolder(
        place.folder,
        names.filter((name) => subfolders.has(name)),
        place.trail,
      ),
      ...summarise(readFamilies(place.folder, picks, names)),
      photos: new Set(photos.map(stemKey)).size,
    };
  },
};

export type Survey = keyof typeof surveys;
export type SurveyInput<Name extends Survey> = Parameters<(typeof surveys)[Name]>[0];
export type SurveyResult<Name extends Survey> = ReturnType<(typeof surveys)[Name]>;

export interface SurveyJob {
  name: Survey;
  input: unknown;
}

export interface Timed {
  result: unknown;
  milliseconds: number;
}

export function doSurvey({ name, input }: SurveyJob): Timed {
  const start = performance.now();
  const result = (surveys[name] as (input: unknown) => unknown)(input);
  return { result, milliseconds: performance.now() - start };
}
