import { factsOf } from '../metadata/facts/merge.js';
import { listNames } from '../system/files/files.js';
import { compareNames, compareText } from '../system/files/names.js';
import { type FileGroup, groupsByStem } from './companions/grouping.js';
import { familyOf, sidecarsOf } from './companions/sidecar-names.js';
import type { Contents, Photo } from './photo.js';
import { inFolder, listFolder } from './scan/listing.js';
import { type FileRecord, isXmpName, readRecord } from './scan/records.js';

/** Oldest first, ties by natural name order. */
export const byDate = (a: Photo, b: Photo): number =>
  compareText(a.taken, b.taken) || compareNames(a.path, b.path);

function photoOf(folder: string, { lead, others }: FileGroup, sidecars: readonly FileRecord[] = []): Photo {
  const facts = factsOf({
    name: lead.name,
    reading: lead.reading,
    fileTime: lead.time,
    sidecars: sidecars.flatMap(({ name, sidecar }) => (sidecar && isXmpName(name) ? sidecar : [])),
    takeout: sidecars.find(({ name, sidecar }) => sidecar && !isXmpName(name))?.sidecar,
  });
  return Object.assign(facts, {
    path: inFolder(folder, lead.name),
    bytes: lead.bytes,
    stamp: `${lead.stamp || Date.now()}/${facts.orientation ?? 1}`,
    companions: [...others, ...sidecars].map(({ name }) => inFolder(folder, name)),
  });
}

/** The photos that a folder's files make up. */
export function contentsOf(folder: string, records: readonly FileRecord[]): Contents {
  const groups = groupsByStem(records);
  const sidecars = sidecarsOf(groups, records);
  const photos: Photo[] = [];
  for (const namesakes of groups.values()) {
    for (const group of namesakes) photos.push(photoOf(folder, group, sidecars.get(group)));
  }
  const broken = records
    .filter(({ problem }) => problem)
    .map(({ name, problem }) => ({ cause: '', ...problem, path: inFolder(folder, name) }));
  return { photos: photos.sort(byDate), broken: broken.sort((a, b) => compareNames(a.path, b.path)) };
}

/** An album's own folder together with its `images` folder. */
export function joinContents(parts: readonly Contents[]): Contents {
  if (parts.length === 1 && parts[0]) return parts[0];
  return {
    photos: parts.flatMap(({ photos }) => photos).sort(byDate),
    broken: parts.flatMap(({ broken }) => broken),
  };
}

/** Reads some files of a folder and those that might be their companions, and none of the rest. */
export function readFamilies(folder: string, wanted: readonly string[], names = listNames(folder)): Contents {
  const families = new Set(wanted.map(familyOf));
  const named = new Set(wanted);
  const related = names.filter(
    (name) => families.has(familyOf(name)) && (named.has(name) || !name.startsWith('._')),
  );
  return contentsOf(
    folder,
    listFolder(folder, related).files.map((entry) => readRecord(folder, entry)),
  );
}
