// The folders that an import has read, and what an export from the cloud says of the photos in them.
import { basename, dirname, join, relative, sep } from 'node:path';
import { stemKey } from '../../../library/companions/grouping.js';
import { takeoutStemOf } from '../../../library/companions/sidecar-names.js';
import { contentsOf } from '../../../library/contents.js';
import type { Contents, Photo } from '../../../library/photo.js';
import type { FileRecord } from '../../../library/scan/records.js';
import { isGuess } from '../../../metadata/dates/sources.js';
import { someZoneExplains } from '../../../metadata/dates/takeout.js';
import { groupedBy } from '../../../system/collections.js';
import type { ImportSource } from '../fetch.js';

export interface FolderPart {
  source: ImportSource;
  folder: string;
  records: FileRecord[];
}

/** One folder, or its parts in several sources. */
export interface SourceFolder extends Contents {
  parts: [FolderPart, ...FolderPart[]];
  /** The files that are part of no photo. */
  loose: string[];
  /** By path, the photos as they are to a program that knows nothing of Takeout's JSON. */
  withoutJson?: Map<string, Photo>;
}

/** What the readers of exports have found. */
export interface ExportFindings {
  /** Photos with more to them than their own files say, as they are to be in the library. */
  told: Map<Photo, Photo>;
  /** Files that are no photos and have served their purpose, each with the words for that. */
  used: Map<string, string>;
  /** Files that tell of something which is not imported. */
  unused: Map<string, string>;
}

export function tell(findings: ExportFindings, photo: Photo, more: (known: Photo) => Partial<Photo>): void {
  const known = findings.told.get(photo) ?? photo;
  findings.told.set(photo, { ...known, ...more(known) });
}

export const isTakeoutJson = ({ name, sidecar }: FileRecord): boolean =>
  /\.json$/i.test(name) && sidecar !== undefined && !sidecar.flaw;

function folderOf(parts: SourceFolder['parts']): SourceFolder {
  const paths = new Map(
    parts.flatMap(({ folder, records }) => records.map(({ name }) => [name, join(folder, name)])),
  );
  const real = (path: string): string => paths.get(basename(path)) ?? path;
  const records = parts.flatMap((part) => part.records);
  const { photos, broken } = contentsOf(parts[0].folder, records);
  const others = records.filter((record) => !isTakeoutJson(record));
  const bare = others.length < records.length ? contentsOf(parts[0].folder, others).photos : undefined;
  const known = new Set(
    [...broken, ...photos]
      .map(({ path }) => path)
      .concat(photos.flatMap(({ companions }) => companions))
      .map(real),
  );
  return {
    parts,
    photos: photos.map((photo) => ({
      ...photo,
      path: real(photo.path),
      companions: photo.companions.map(real),
      unread: photo.unread && real(photo.unread),
    })),
    withoutJson: bare && new Map(bare.map((photo) => [real(photo.path), photo])),
    broken: broken.map((file) => ({ ...file, path: real(file.path) })),
    loose: [...paths.values()].filter((path) => !known.has(path)),
  };
}

/** Takeout may put a photo in its album alone, and its JSON in the folder of its year alone, or the other way round. */
function withStraysPaired(folders: SourceFolder[]): SourceFolder[] {
  const unsorted = folders.filter(({ parts }) => !parts[0].source.isBackup);
  const strays = groupedBy(
    unsorted.flatMap(({ parts, loose }) => {
      const paths = new Set(loose);
      return parts.flatMap((part) =>
        part.records
          .filter((record) => isTakeoutJson(record) && paths.has(join(part.folder, record.name)))
          .map((record) => ({ part, record })),
      );
    }),
    ({ record }) => takeoutStemOf(record.name),
  );
  const paired = new Set<string>();
  const strayOf = (photo: Photo): FolderPart[] => {
    const [stray, another] = strays.get(stemKey(basename(photo.path))) ?? [];
    if (!stray || another || photo.borrows || photo.companions.some((file) => /\.json$/i.test(file)))
      return [];
    const [path, moment = 0] = [join(stray.part.folder, stray.record.name), stray.record.sidecar?.moment];
    if (paired.has(path) || !(isGuess(photo) || someZoneExplains(photo, moment))) return [];
    paired.add(path);
    return [{ ...stray.part, records: [stray.record] }];
  };
  return folders
    .map((folder) => {
      const more = strays.size > 0 && !folder.parts[0].source.isBackup ? folder.photos.flatMap(strayOf) : [];
      return more.length > 0 ? folderOf([...folder.parts, ...more]) : folder;
    })
    .map((folder) => ({ ...folder, loose: folder.loose.filter((path) => !paired.has(path)) }));
}

/**
 * Takeout fills one zip file after another, and so parts a photo from its JSON or its clip. Folders of one name in
 * different places are read as one, if Takeout made them. A part that repeats a name is from another export.
 */
export function joinedFolders(parts: readonly FolderPart[]): SourceFolder[] {
  const nameOf = ({ source, folder }: FolderPart): string =>
    source.keepsTree
      ? relative(source.path, folder).split(sep).slice(-2).join(sep)
      : join(basename(dirname(folder)), basename(folder));
  const folders = [...groupedBy(parts, nameOf).values()].flatMap((namesakes) => {
    const joins = namesakes.some(({ records }) => records.some(isTakeoutJson));
    const wholes: { parts: SourceFolder['parts']; names: Set<string> }[] = [];
    for (const part of namesakes) {
      const names = part.records.map(({ name }) => name);
      const whole =
        joins && !part.source.isBackup
          ? wholes.find((one) => !one.parts[0].source.isBackup && !names.some((name) => one.names.has(name)))
          : undefined;
      if (whole) whole.parts.push(part);
      else wholes.push({ parts: [part], names: new Set(names) });
      for (const name of whole ? names : []) whole?.names.add(name);
    }
    return wholes.map((whole) => folderOf(whole.parts));
  });
  return withStraysPaired(folders);
}
