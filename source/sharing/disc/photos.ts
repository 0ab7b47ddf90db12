// What each photo puts on a disc.
import { basename, join } from 'node:path';
import prettyBytes from 'pretty-bytes';
import { warnOfAttributes } from '../../changes/mechanism/checked-copy.js';
import { warnIfDamaged } from '../../changes/originals/kept.js';
import { type Photo, filesOf } from '../../library/photo.js';
import type { Selection } from '../../library/selection.js';
import { uniqueBy } from '../../system/collections.js';
import { Failure } from '../../system/errors.js';
import { checksumOf, statOf } from '../../system/files/files.js';
import { nameAsText } from '../../system/files/names.js';
import type { Task } from '../../system/task.js';
import { isPhoto, keptName, keptOriginalsOf, type OtherFile } from '../export/backup.js';
import { originalFile } from '../export/files.js';
import {
  checkConvertible,
  playsOf,
  withPossiblePosters,
  writeClip,
  writePictures,
} from '../gallery/build/media-files.js';
import { type Media, asConverted, mediaFilesOf, mediaOf } from '../gallery/site/media.js';
import { foldersAbove, planNames } from '../output-names.js';
import { type DiscItem, folderSpace, spaceFor } from './volumes.js';

export interface DiscFile {
  source: string;
  /** Its path on the disc. */
  name: string;
  bytes?: number;
  /** A dry run makes none. */
  checksum?: string;
}

export interface DiscPhoto extends DiscItem {
  path: string;
  /** An archive holds other files too. */
  isPhoto: boolean;
  files: DiscFile[];
  /** Its part of the gallery, on an archive disc. */
  media?: Media;
}

export const originalsFolder = 'originals';
/** For a dry run, which renders nothing: what a photo's pictures in the gallery usually take. */
const usualGalleryBytes = 700_000;

/** Three pages show a photo, each with its name and caption up to three times, and escaping may make those longer. */
const pageSpace = ({ path, title, caption }: Photo): number =>
  4000 + 50 * Buffer.byteLength(basename(path) + (title ?? '') + (caption ?? ''));

/** The space that each takes is not yet known. */
export async function discPhotosOf(
  { photos, base }: Selection,
  others: readonly OtherFile[],
  isArchive: boolean,
  task: Task,
): Promise<DiscPhoto[]> {
  const items = [...photos, ...others];
  const sourcesOf = (item: Photo | OtherFile): string[] => (isArchive ? filesOf(item) : [item.path]);
  const mend = (name: string): string => nameAsText(isArchive ? `${originalsFolder}/${name}` : name);
  const names = await planNames(items, {
    base,
    mend,
    namesOf: (item) => sourcesOf(item).map((path) => basename(path)),
  });
  const media = isArchive
    ? withPossiblePosters(
        photos.map((photo) => mediaOf(photo, false)),
        task.warn,
      )
    : [];
  return items.map((photo, at) => {
    const files = sourcesOf(photo).map((source, index) => ({
      source,
      name: names.get(photo)?.[index] ?? '',
    }));
    const name = files[0]?.name ?? '';
    const shown = media[at];
    // The gallery plays a clip's original, which is on the disc anyway, unless no browser can.
    const clip = shown?.clip && name.split('/').map(encodeURIComponent).join('/');
    return {
      path: photo.path,
      isPhoto: isPhoto(photo),
      files,
      folders: foldersAbove(name),
      space: 0,
      media: shown && (playsOf(shown) === 'no' ? asConverted(shown, false) : { ...shown, clip }),
    };
  });
}

/** On an archive, an edited photo's original goes on the same disc. */
export function withKeptOriginals(item: DiscPhoto, task: Task): DiscPhoto {
  const kept = item.files
    .flatMap(({ source }) => keptOriginalsOf({ path: source, companions: [] }, task))
    .map((source) => ({ source, name: `${originalsFolder}/${keptName(source)}` }));
  return {
    ...item,
    files: [...item.files, ...kept],
    folders: [...new Set([...item.folders, ...kept.flatMap(({ name }) => foldersAbove(name))])],
  };
}

/** Two photos may have one original. */
export const filesOn = (items: readonly DiscPhoto[]): DiscFile[] =>
  uniqueBy(
    items.flatMap(({ files }) => files),
    ({ name }) => name,
  );

/** The files that are made for a photo's part of the gallery. */
export const filesMadeFor = (media: Media): string[] =>
  mediaFilesOf(media.isConverted ? media : { ...media, clip: undefined });

const spaceIn = (site: string, media: Media): number =>
  filesMadeFor(media).reduce((sum, file) => sum + spaceFor(statOf(join(site, file))?.size ?? 0), 0);

/** A converted clip never takes the room that its original needs. */
async function writeMedia(media: Media, site: string, spare: number, task: Task): Promise<Media> {
  checkConvertible(media);
  if (media.isConverted) await writeClip(media, site, false, task);
  const written = await writePictures(media, site, task);
  if (written.isConverted && spaceIn(site, written) > spare)
    throw new Failure({ cause: 'there is no room for a copy that browsers can play' });
  return written;
}

/** Finds the space that a photo takes. For an archive that means rendering its pictures into `site`. */
export async function withSpace(
  item: DiscPhoto,
  site: string | undefined,
  room: number,
  task: Task,
): Promise<DiscPhoto> {
  const originals = await Promise.all(item.files.map(({ source }) => originalFile(source)));
  const bytes = originals.reduce((sum, { length }) => sum + length, 0);
  let space = originals.reduce((sum, { length }) => sum + spaceFor(length), 0);
  let { media } = item;
  if (media && site) {
    // A damaged photo is still someone's original, and belongs in their archive.
    const spare = room - space - folderSpace * item.folders.length - pageSpace(media.photo);
    media = await writeMedia(media, site, spare, task).catch((error: unknown) => {
      if (!(error instanceof Failure)) throw error;
      const why = error.message.replace(/^the clip is left out: /, '');
      task.warn({ path: item.path, cause: `it is on the disc, but not in its gallery: ${why}` });
      return undefined;
    });
    if (media) space += spaceIn(site, media);
  }
  // A converted clip is guessed at half of its original, and is left out where it doesn't fit.
  const guess = media?.isConverted
    ? Math.min(bytes / 2, (room - space) / 2)
    : Math.min(bytes, usualGalleryBytes);
  if (media) space += pageSpace(media.photo) + (site ? 0 : Math.ceil(Math.max(0, guess)));
  if (space + folderSpace * item.folders.length > room) {
    throw new Failure({
      cause: `at ${prettyBytes(bytes)} it is too large for one disc`,
      remedy: 'Choose larger --media',
    });
  }
  const files: DiscFile[] = [];
  for (const [at, file] of item.files.entries())
    files.push({
      ...file,
      bytes: originals[at]?.length,
      checksum: task.dryRun ? undefined : await checksumOf(file.source),
    });
  for (const { source, name, checksum } of files)
    if (checksum && name.endsWith(keptName(source))) warnIfDamaged(source, checksum, task);
  warnOfAttributes(
    files.map(({ source }) => source),
    task,
  );
  return { ...item, files, media, space };
}
