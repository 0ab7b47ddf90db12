// Apple Photos. The app exports an XMP sidecar beside each original, and none for its edited copy. The copy of
// iCloud Photos that Apple sends on request has no sidecars, but tables: one of details a folder, and one an album.
import { basename, dirname } from 'node:path';
import { CsvError, parse } from 'csv-parse/sync';
import { numberedStems, originalStemsOf } from '../../../library/companions/copies.js';
import { stemKey } from '../../../library/companions/grouping.js';
import { hiddenTags } from '../../../library/hidden.js';
import { type Photo, filesOf } from '../../../library/photo.js';
import { isXmpName } from '../../../library/scan/records.js';
import { isGuess } from '../../../metadata/dates/sources.js';
import { localTime, millisecondsOf, readDate } from '../../../metadata/dates/wall-clock.js';
import { rejected } from '../../../metadata/facts/labels.js';
import { allTagsOf } from '../../../metadata/facts/tags.js';
import { readFile } from '../../../metadata/read.js';
import { sidecarText } from '../../../metadata/sidecars.js';
import { groupedBy } from '../../../system/collections.js';
import { unlessRefused } from '../../../system/files/files.js';
import { nameKey, splitExtension } from '../../../system/files/names.js';
import { listed } from '../../../system/text/text.js';
import { type ExportFindings, type SourceFolder, tell } from './folders.js';

interface Table {
  path: string;
  columns: string[];
  rows: string[][];
}

function tableAt(path: string): Table[] {
  try {
    const text = unlessRefused(() => sidecarText(path)) ?? '';
    const [columns = [], ...rows] = parse(text, {
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
    });
    return [{ path, columns, rows }];
  } catch (error) {
    if (error instanceof CsvError) return []; // It is reported as a file that is no photo.
    throw error;
  }
}

const byFileName = (photos: readonly Photo[]): Map<string, { photo: Photo }[]> =>
  groupedBy(
    photos.flatMap((photo) => filesOf(photo).map((file) => ({ photo, key: nameKey(basename(file)) }))),
    ({ key }) => key,
  );

/** `Saturday June 4,2022 12:11 PM GMT` */
function dateIn(text = ''): Partial<Photo> {
  const date = readDate(text.replace(/^\w+day /, '').replace(/,(?=\d)/, ', '));
  if (!date || date.precision) return {};
  return {
    taken: localTime(millisecondsOf(date.taken)),
    offset: null,
    precision: undefined,
    dateSource: 'sidecar',
  };
}

function readDetails(
  { path, columns, rows }: Table,
  photos: readonly Photo[],
  findings: ExportFindings,
): void {
  const named = byFileName(photos);
  for (const row of rows) {
    const cell = (name: string): string | undefined => row[columns.indexOf(name)];
    for (const { photo } of named.get(nameKey(cell('imgName') ?? '')) ?? []) {
      tell(findings, photo, (known) => ({
        ...(cell('favorite') === 'yes' && { favourite: true }),
        ...(cell('hidden') === 'yes' && allTagsOf([known, { tags: [hiddenTags.apple] }])),
        ...(cell('deleted') === 'yes' && { rating: rejected }),
        ...(isGuess(known) && dateIn(cell('originalCreationDate'))),
      }));
    }
  }
  findings.used.set(path, 'its favourites and dates went into sidecars');
}

function readAlbum(
  { path, rows }: Table,
  named: Map<string, { photo: Photo }[]>,
  findings: ExportFindings,
): void {
  const [title] = splitExtension(basename(path).normalize());
  const unsure: string[] = [];
  for (const [name = ''] of rows) {
    const [first, ...others] = named.get(nameKey(name)) ?? [];
    if (!first || others.some(({ photo }) => photo.bytes !== first.photo.bytes)) unsure.push(name);
    else
      tell(findings, first.photo, (known) =>
        title === 'Favorites' ? { favourite: true } : allTagsOf([known, { tags: [title] }]),
      );
  }
  if (unsure.length === 0)
    findings.used.set(
      path,
      title === 'Favorites'
        ? 'its photos became favourites'
        : "an album's list; its photos are tagged with its name",
    );
  else
    findings.unused.set(
      path,
      `these are not tagged with the album's name, since no photo here has theirs, or several do: ${listed(unsure)}`,
    );
}

const isEdited = (stem: string): boolean => /^img_e\d|[-_ ]\(?edited\)?$/.test(stem);

const ownDateOf = ({ path }: Photo): string | undefined =>
  unlessRefused(() => readFile(path, basename(path)))?.captured?.taken;

/** An edited copy that has no sidecar is labelled as its original is. One from Takeout has borrowed its JSON already. */
function labelEditedCopies({ photos, withoutJson }: SourceFolder, findings: ExportFindings): void {
  const stemOf = ({ path }: Photo): string => stemKey(basename(path));
  const hasXmp = ({ companions }: Photo): boolean => companions.some(isXmpName);
  const copies = photos.filter((photo) => isEdited(stemOf(photo)) && !hasXmp(photo) && !withoutJson);
  const byStem = groupedBy(copies.length > 0 ? photos : [], stemOf);
  for (const copy of copies) {
    const ownDate = ownDateOf(copy);
    const found = numberedStems(originalStemsOf(stemOf(copy))[0] ?? '')
      .flatMap((stem) => byStem.get(stem) ?? [])
      .find((photo) => ownDate === undefined || ownDateOf(photo) === ownDate);
    const original = found && (findings.told.get(found) ?? (hasXmp(found) ? found : undefined));
    if (!original) continue;
    const { taken, offset, precision, dateSource } = original;
    tell(findings, copy, (known) => ({
      ...allTagsOf([known, original]),
      ...((dateSource === 'sidecar' || isGuess(known)) &&
        !isGuess(original) && { taken, offset, precision, dateSource: 'sidecar' }),
      rating: known.rating ?? original.rating,
      title: known.title ?? original.title,
      caption: known.caption ?? original.caption,
      location: known.location ?? original.location,
      people: [...new Set([...known.people, ...original.people])],
      favourite: known.favourite || original.favourite,
      undecoded: [...(known.undecoded ?? []), ...(original.undecoded ?? [])],
    }));
  }
}

export function readAppleExport(folders: readonly SourceFolder[], findings: ExportFindings): void {
  const tables = folders.flatMap((folder) =>
    folder.loose
      .filter((path) => /\.csv$/i.test(path))
      .flatMap(tableAt)
      .map((table) => ({ table, folder })),
  );
  const details = tables.filter(({ table }) => table.columns.includes('originalCreationDate'));
  const named = byFileName(details.length > 0 ? folders.flatMap(({ photos }) => photos) : []);
  for (const { table, folder } of details) readDetails(table, folder.photos, findings);
  for (const { table } of details.length > 0 ? tables : []) {
    const columns = table.columns.join();
    if (columns === 'imageName' || basename(dirname(table.path)) === 'Memories')
      findings.used.set(table.path, 'a memory that Apple put together, which is no album');
    else if (['Images', 'imgName'].includes(columns)) readAlbum(table, named, findings);
  }
  for (const folder of folders) labelEditedCopies(folder, findings);
}
