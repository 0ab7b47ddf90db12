import { dateOfFolder } from '../metadata/dates/in-folders.js';
import { type Witness, witnessOf, witnessesTo } from '../metadata/dates/neighbours.js';
import { type Evidence, takenOf } from '../metadata/dates/taken.js';
import { factsOf } from '../metadata/facts/merge.js';
import { kindOf } from '../metadata/formats.js';
import type { Reading } from '../metadata/read.js';
import { remembering } from '../system/collections.js';
import { listNames } from '../system/files/files.js';
import { compareNames, compareText } from '../system/files/names.js';
import { takeoutFinder } from './companions/copies.js';
import { type FileGroup, groupsByStem } from './companions/grouping.js';
import { familyOf, isNamedFor, sidecarsOf } from './companions/sidecar-names.js';
import { inOrderTaken } from './order.js';
import { type Contents, type Photo, filesOf } from './photo.js';
import { inFolder, listFolder } from './scan/listing.js';
import { type FileRecord, isXmpName, readRecord } from './scan/records.js';

/** Older cameras keep the date of a clip or a RAW file in a THM or MOI file beside it. */
function withThumbnail(reading: Reading, sidecars: readonly FileRecord[]): Reading {
  const thumbnail = sidecars.find((record) => record.thumbnail)?.thumbnail;
  if (!thumbnail || kindOf(reading.format) === 'picture') return reading;
  return {
    ...reading,
    captured: reading.captured ?? thumbnail.captured,
    modified: reading.modified ?? thumbnail.modified,
    make: reading.make ?? thumbnail.make,
    model: reading.model ?? thumbnail.model,
    location: reading.location ?? thumbnail.location,
  };
}

function xmpSidecarsOf(group: FileGroup, sidecars: readonly FileRecord[]): Evidence['sidecars'] {
  if (sidecars.length === 0) return [];
  const all = sidecars.filter(({ name }) => isXmpName(name));
  const main = all.filter(({ name }) => isNamedFor(group, name));
  return (main.length > 0 ? main : all).flatMap(({ sidecar }) => sidecar ?? []);
}

function evidenceOf(
  group: FileGroup,
  sidecars: readonly FileRecord[],
  takeout: Evidence['takeout'],
  folderDate: Evidence['folderDate'],
): Evidence {
  const { lead } = group;
  return {
    name: lead.name,
    reading: withThumbnail(lead.reading, sidecars),
    fileTime: lead.time,
    sidecars: xmpSidecarsOf(group, sidecars),
    takeout,
    folderDate,
  };
}

function photoOf(
  folder: string,
  { lead, others }: FileGroup,
  sidecars: readonly FileRecord[],
  evidence: Evidence,
): Photo {
  const facts = factsOf(evidence, takenOf(evidence));
  return Object.assign(facts, {
    path: inFolder(folder, lead.name),
    bytes: lead.bytes,
    stamp: `${lead.stamp || Date.now()}/${facts.orientation ?? 1}`,
    companions: others.concat(sidecars).map(({ name }) => inFolder(folder, name)),
  });
}

const lacksZone = ({ zoneSource }: Photo): boolean => zoneSource === 'machine';

/** Dates again those that know only UTC, now that their neighbours are known. */
function lendZones(found: readonly { photo: Photo; evidence: Evidence }[]): void {
  const lacking = found.filter(({ photo }) => lacksZone(photo));
  if (lacking.length === 0) return;
  const witnesses = found
    .flatMap(({ photo, evidence }) => witnessOf(photo, evidence) ?? [])
    .sort((a, b) => a.moment - b.moment || compareText(a.path, b.path));
  for (const { photo, evidence } of lacking) {
    let lenders: Witness[] = [];
    const date = takenOf({
      ...evidence,
      zoneAround: (moment) => (lenders = witnessesTo(moment, witnesses))[0]?.zone,
    });
    if (lenders.length > 0) Object.assign(photo, date, { zoneLenders: lenders.map(({ path }) => path) });
  }
}

/** The photos that a folder's files make up. */
export function contentsOf(folder: string, records: readonly FileRecord[]): Contents {
  const groups = groupsByStem(records);
  const sidecars = sidecarsOf(groups, records);
  const takeoutOf = takeoutFinder(groups, sidecars, records);
  const dateOf = remembering(dateOfFolder);
  const folderDate: Evidence['folderDate'] = () => dateOf(folder);
  const found: { photo: Photo; evidence: Evidence }[] = [];
  const add = (group: FileGroup, _: number, namesakes: readonly FileGroup[]): void => {
    const own = sidecars.get(group) ?? [];
    const { takeout, isBorrowed } = takeoutOf(group);
    const evidence = evidenceOf(group, own, takeout, folderDate);
    const photo = photoOf(folder, group, own, evidence);
    const unread = own.find(({ sidecar }) => sidecar?.flaw);
    if (unread) photo.unread = inFolder(folder, unread.name);
    if (isBorrowed) photo.borrows = true;
    if (namesakes.length > 1) photo.sharesStem = true;
    found.push({ photo, evidence });
  };
  groups.forEach((namesakes) => namesakes.forEach(add));
  lendZones(found);
  const photos = inOrderTaken(found.map(({ photo }) => photo));
  const broken = records
    .filter(({ problem }) => problem)
    .map(({ name, problem }) => ({ cause: '', ...problem, path: inFolder(folder, name) }));
  return { photos, broken: broken.sort((a, b) => compareNames(a.path, b.path)) };
}

const readNamed = (folder: string, names: readonly string[]): Contents =>
  contentsOf(
    folder,
    listFolder(folder, names).files.map((entry) => readRecord(folder, entry)),
  );

/** Reads a whole folder, without the index. */
export const readFolder = (folder: string, isSkipped: (name: string) => boolean): Contents =>
  readNamed(
    folder,
    listNames(folder).filter((name) => !isSkipped(name)),
  );

function relatedTo(wanted: readonly string[], names: readonly string[]): string[] {
  const families = new Set(wanted.map(familyOf));
  const named = new Set(wanted);
  return names.filter((name) => families.has(familyOf(name)) && (named.has(name) || !name.startsWith('._')));
}

/** Reads some files of a folder and those that might be their companions, and none of the rest. */
export const sampleFamilies = (
  folder: string,
  wanted: readonly string[],
  names: readonly string[],
): Contents => readNamed(folder, relatedTo(wanted, names));

/** The same, with the dates that they have in their album: where one needs its neighbours for a zone, it reads them. */
export function readFamilies(folder: string, wanted: readonly string[], names = listNames(folder)): Contents {
  const related = new Set(relatedTo(wanted, names));
  const contents = readNamed(folder, [...related]);
  const needsAll = contents.photos.some((photo) => lacksZone(photo) || photo.zoneLenders);
  if (!needsAll || related.size === names.length) return contents;
  const paths = new Set(contents.photos.flatMap(filesOf));
  const { photos } = readNamed(
    folder,
    names.filter((name) => related.has(name) || !name.startsWith('.')),
  );
  return { ...contents, photos: photos.filter(({ path }) => paths.has(path)) };
}
