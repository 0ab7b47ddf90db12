// Finds the photos in the sources of an import, and accounts for every other file in them.
import { basename, dirname, join, relative } from 'node:path';
import { hiddenQuery, wasHidden } from '../../library/hidden.js';
import { byDate } from '../../library/order.js';
import { type Photo, filesOf, unreadJson } from '../../library/photo.js';
import { inventoryOf } from '../../library/scan/inventory.js';
import { isSidecarName } from '../../library/scan/records.js';
import { isLitter } from '../../library/scan/skip.js';
import { rejected } from '../../metadata/facts/labels.js';
import { groupedBy, uniqueBy } from '../../system/collections.js';
import { Failure, reasonOf } from '../../system/errors.js';
import { unlessRefused } from '../../system/files/files.js';
import { Identities } from '../../system/files/identity.js';
import { compareNames } from '../../system/files/names.js';
import { type FileResult, type Task, failed, leftOut, skipped } from '../../system/task.js';
import { counted } from '../../system/text/text.js';
import { checksumsFor, originalsIn, unneededAmong } from '../originals/kept.js';
import { trashesOf } from '../trash/contents.js';
import { storeName, storesBelow } from '../trash/store.js';
import { readAppleExport } from './cloud/apple.js';
import { type ExportFindings, type FolderPart, type SourceFolder, joinedFolders } from './cloud/folders.js';
import { readGoogleExport } from './cloud/google.js';
import type { ImportSource } from './fetch.js';
import { type Looked, lookThrough, nameIn } from './look-through.js';

export interface Candidate {
  photo: Photo;
  source: ImportSource;
  /** Its folder within the album that it is imported into. */
  subfolder: string;
  /** Where `photo` has more to it than its files would say in the library: what they do say. */
  bare?: Photo;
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

function notAPhoto(path: string): string {
  if (/\.zip$/i.test(path))
    return 'not a photo: a zip file within a source is imported only if it is named itself';
  if (/\.(tgz|tar|tar\.\w+|7z|rar)$/i.test(path))
    return 'not a photo: unpack this archive, and import the folder';
  return isSidecarName(basename(path))
    ? 'not a photo, nor the sidecar of one'
    : 'not a photo, nor a clip that tintype can read';
}

/** Those that hold more than the originals which come along with their photos. */
function storesLeftBehind(source: ImportSource, candidates: readonly Candidate[], task: Task): string[] {
  const stores = storesBelow(source.path, task);
  const carried = checksumsFor(stores.length > 0 ? candidates.flatMap(({ photo }) => filesOf(photo)) : []);
  const holdsMore = (store: string): boolean =>
    trashesOf(store).length > 0 || originalsIn(store).some((kept) => !carried.has(basename(kept)));
  return stores.filter((store) => unlessRefused(() => holdsMore(store)) ?? true);
}

/** The source that a file of a folder is from. Its companions may be from another. */
function sourceOf({ parts }: SourceFolder, file: string): ImportSource {
  const partOf = (path: string): FolderPart =>
    parts.find(({ folder }) => folder === dirname(path)) ?? parts[0];
  const { source } = partOf(file);
  if (parts.length === 1 || parts.every((part) => !part.source.nameOf)) return source;
  return { ...source, nameOf: (path) => nameIn(partOf(path).source, path) };
}

function candidatesIn(folder: SourceFolder, { told }: ExportFindings): Candidate[] {
  return folder.photos.map((own) => {
    const source = sourceOf(folder, own.path);
    const subfolder = source.keepsTree ? relative(source.path, dirname(own.path)) : '';
    const photo = told.get(own) ?? own;
    // What an edited copy borrows stays behind, or goes to another day's album.
    const bare = told.has(own) || own.borrows ? (folder.withoutJson?.get(own.path) ?? own) : undefined;
    return { photo, source, subfolder, bare };
  });
}

function restIn(folder: SourceFolder, { used, unused }: ExportFindings): FileResult[] {
  const name = (path: string): string => nameIn(sourceOf(folder, path), path);
  const taken = new Set(folder.photos.flatMap(filesOf));
  return [
    ...folder.broken
      .filter(({ path }) => !taken.has(path))
      .map(({ path, isMild, ...problem }) =>
        isMild ? leftOut(name(path), reasonOf(problem)) : failed(name(path), new Failure(problem)),
      ),
    ...folder.loose.map((path) => {
      const use = used.get(path);
      return ((use ?? isLitter(path)) ? skipped : leftOut)(
        name(path),
        use ?? unused.get(path) ?? notAPhoto(path),
      );
    }),
  ];
}

/** A backup is restored whole, so all in it that is no photo is wanted too. */
async function restOfBackup(
  source: ImportSource,
  candidates: readonly Candidate[],
  task: Task,
): Promise<Pick<Candidates, 'others' | 'originals'>> {
  const taken = new Set(candidates.flatMap(({ photo }) => filesOf(photo)));
  const { files } = await inventoryOf(source.path, task);
  const kept = originalsIn(join(source.path, storeName));
  return {
    originals: unneededAmong(kept, () => files).map((file) => ({ file, source })),
    others: files.filter((file) => !taken.has(file)).map((file) => ({ file, source })),
  };
}

/** The first copy of a photo decides where it is filed, and another may have the JSON or the folder with its date. */
function bestDatedFirst(candidates: Candidate[]): Candidate[] {
  const dated = new Set(candidates.flatMap(({ photo }) => (photo.dateSource === 'file' ? [] : photo.bytes)));
  const turnOf = ({ bare, photo }: Candidate): number => {
    if (photo.dateSource === 'file' && dated.has(photo.bytes)) return 2;
    if (!bare) return 0;
    // A copy in an album may have been given a number that the one among the years has not.
    return photo.companions.some((path) => /\.json$/i.test(path))
      ? Number(photo.tags.length > bare.tags.length)
      : 2;
  };
  return candidates.sort((a, b) => turnOf(a) - turnOf(b));
}

/** They arrive among the rest, where nobody would look for them. */
function warnOfPutAway({ told }: ExportFindings, { warn }: Task): void {
  const newly = (isSo: (photo: Photo) => boolean): number =>
    [...told].filter(([own, photo]) => isSo(photo) && !isSo(own)).length;
  const [deleted, hidden] = [newly(({ rating }) => rating === rejected), newly(wasHidden)];
  if (deleted > 0) {
    warn({
      cause: `the export has ${counted(deleted, 'photo')} from the trash; any that the library lacks arrives as rejected`,
      remedy: 'List them with --where is:rejected',
    });
  }
  if (hidden > 0) {
    warn({
      cause: `the export has ${counted(hidden, 'photo')} that had been hidden, which tintype shows like any other`,
      remedy: `List them with --where '${hiddenQuery}'`,
    });
  }
}

/** A photo that several sources lead to arrives once. */
export async function findCandidates(sources: readonly ImportSource[], task: Task): Promise<Candidates> {
  let files = 0;
  const advance = (): void => {
    task.signal.throwIfAborted();
    task.progress('Looking', ++files);
  };
  const looked = new Map<ImportSource, Looked>();
  for (const source of sources) looked.set(source, await lookThrough(source, task, advance));
  const folders = [
    ...joinedFolders([...looked.values()].flatMap(({ parts }) => parts)),
    ...[...looked.values()].flatMap(({ named }) => named ?? []),
  ];
  for (const folder of folders) {
    for (const { unread } of folder.photos)
      if (unread) task.warn(unreadJson(nameIn(sourceOf(folder, unread), unread)));
  }
  const unsorted = folders.filter(({ parts }) => !parts[0].source.isBackup);
  const findings: ExportFindings = { told: new Map(), used: new Map(), unused: new Map() };
  for (const read of [readGoogleExport, readAppleExport]) read(unsorted, findings);
  warnOfPutAway(findings, task);

  const bySource = groupedBy(
    folders.flatMap((folder) => candidatesIn(folder, findings)),
    ({ source }) => source.path,
  );
  const identities = new Identities();
  const candidates = new Map<string, Candidate>();
  const rest = unsorted.flatMap((folder) => restIn(folder, findings));
  const backups = [];
  for (const [source, { rest: passedOver }] of looked) {
    const own = (bySource.get(source.path) ?? []).sort((a, b) => byDate(a.photo, b.photo));
    for (const candidate of own) candidates.set(identities.entry(candidate.photo.path), candidate);
    if (source.isBackup) backups.push(await restOfBackup(source, own, task));
    else {
      const reason = 'it holds a trash, or originals that no photo here needs; see tintype trash';
      for (const row of passedOver) rest.push(row);
      for (const store of storesLeftBehind(source, own, task))
        rest.push(leftOut(nameIn(source, store), reason));
    }
  }
  return {
    candidates: bestDatedFirst([...candidates.values()]),
    others: backups.flatMap(({ others }) => others),
    originals: backups.flatMap(({ originals }) => originals),
    rest: uniqueBy(rest, ({ path }) => path).sort((a, b) => compareNames(a.path, b.path)),
  };
}
