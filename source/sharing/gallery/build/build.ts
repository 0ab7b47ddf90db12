// Builds a static site. Pictures are added first and old ones removed last, so the site is whole at every moment.
import { dirname, join, relative, sep } from 'node:path';
import { withOutputs, type Outputs } from '../../../changes/outputs/outputs.js';
import { hiddenQuery, wasHidden } from '../../../library/hidden.js';
import { skipperFor } from '../../../library/scan/skip.js';
import { unreachableIn } from '../../../library/scan/unreachable.js';
import { type Selection, libraryFor } from '../../../library/selection.js';
import { rejected } from '../../../metadata/facts/labels.js';
import { remembering } from '../../../system/collections.js';
import { Failure, UsageError, errorCode, explain } from '../../../system/errors.js';
import { exists, isFolder, isWithin, statOf } from '../../../system/files/files.js';
import { Identities } from '../../../system/files/identity.js';
import { isInstalled, notInstalled } from '../../../system/programs.js';
import { type FileResult, type Report, type Task, done, skipped } from '../../../system/task.js';
import { counted } from '../../../system/text/text.js';
import { eachShared } from '../../left-out.js';
import { loadAssets } from '../site/assets.js';
import { type Media, mediaFilesOf, mediaOf } from '../site/media.js';
import { pagesOf } from '../site/pages.js';
import { siteOf } from '../site/site.js';
import { filesUsedBy, isOtherGallery, keptForUnreachable } from './kept-files.js';
import {
  isClipFile,
  isSiteFile,
  manifestName,
  manifestText,
  readManifest,
  writeIfChanged,
  type Manifest,
} from './manifest.js';
import {
  checkConvertible,
  isWritten,
  withPlayableClip,
  withPossiblePosters,
  writeClip,
  writePictures,
} from './media-files.js';
import { pageStateAt } from './page-seal.js';
import { digestOf, siteWriter } from './site-writer.js';
import { checkDestination, uploadSite } from './upload.js';

export interface GalleryOptions {
  out: string;
  title?: string;
  keepLocation?: boolean;
  /** Where rsync is to send the site. */
  upload?: string;
  force?: boolean;
}

function checkOptions({ out, upload }: GalleryOptions): void {
  if (statOf(out)?.isDirectory() === false) {
    throw new UsageError({ path: out, cause: 'it is not a folder', remedy: 'Choose another name' });
  }
  if (upload !== undefined) checkDestination(upload);
  if (upload !== undefined && !isInstalled('rsync')) throw notInstalled('rsync');
}

function warnOfUnwanted({ photos }: Selection, { warn }: Task): void {
  const { length } = photos.filter((photo) => photo.rating === rejected || wasHidden(photo));
  if (length === 0) return;
  warn({
    cause: `the site includes ${counted(length, 'photo')} that you have rejected or hidden`,
    remedy: `To leave such photos out, add --where '-is:rejected -${hiddenQuery}'`,
  });
}

/** A site that lies inside the library must not take its own pictures for photos. */
function mediaFor({ photos }: Selection, { out, keepLocation = false }: GalleryOptions, task: Task): Media[] {
  const identities = new Identities();
  const siteAbove = remembering((folder: string) =>
    isFolder(out) ? identities.ancestorThatIs(folder, out) : undefined,
  );
  const own = photos.filter(({ path }) => {
    const site = siteAbove(dirname(path));
    return !site || !isSiteFile(relative(site, path).replaceAll(sep, '/'));
  });
  return withPossiblePosters(
    own.map((photo) => withPlayableClip(mediaOf(photo, keepLocation), keepLocation, out)),
    task.warn,
  );
}

/** Gives the results, and the media that are now in the site. A full disk ends the build. */
async function addMedia(
  media: Media[],
  { out, keepLocation = false }: GalleryOptions,
  task: Task,
): Promise<[FileResult[], Media[]]> {
  const full = new AbortController();
  const signal = AbortSignal.any([task.signal, full.signal]);
  const items: { path: string; wanted: Media; added?: Media }[] = media.map((wanted) => ({
    path: wanted.photo.path,
    wanted,
  }));
  const files = await eachShared({ ...task, signal }, 'Rendering', items, async (item) => {
    const { path, wanted } = item;
    const wasThere = mediaFilesOf(wanted).every((file) => isWritten(out, file));
    if (wanted.clip && !isWritten(out, wanted.clip)) checkConvertible(wanted);
    try {
      if (!task.dryRun) await writeClip(wanted, out, keepLocation, task);
      item.added = task.dryRun ? wanted : await writePictures(wanted, out, task);
    } catch (error) {
      if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(errorCode(error) ?? ''))
        full.abort(new Failure(explain(error, out)));
      throw error;
    }
    const outputs = mediaFilesOf(item.added).map((file) => join(out, file));
    return wasThere ? skipped(path, 'up to date', outputs) : done(path, outputs);
  });
  full.signal.throwIfAborted();
  return [files, items.flatMap(({ added }) => added ?? [])];
}

interface Built {
  files: FileResult[];
  /** All of the site's files, once it is whole. */
  siteFiles?: string[];
}

async function build(
  selection: Selection,
  options: GalleryOptions,
  outputs: Outputs,
  task: Task,
): Promise<Built> {
  const { out, title, force, keepLocation = false } = options;
  const { base } = selection;
  const before = readManifest(out);
  const media = mediaFor(selection, options, task);
  // An empty selection is more often a wrong path, or a drive that is not there, than a wish for an empty site.
  const unreachable = unreachableIn(selection, task);
  const keptBeside = (wanted: readonly string[], unread = unreachable): Manifest['kept'] =>
    keptForUnreachable(unread, { base, site: out, before, wanted: new Set(wanted) }, task);
  if (media.length === 0) {
    keptBeside([]);
    return { files: [] };
  }

  const assets = loadAssets();
  const planFor = (shown: readonly Media[]): { pages: Map<string, () => string>; files: string[] } => {
    const site = siteOf(shown, { base, title, imagesFolder: task.settings.imagesFolder });
    const pages = pagesOf(site, { assets, keepLocation });
    return {
      pages,
      files: [
        ...Object.values(assets).map(({ file }) => file),
        ...shown.flatMap(mediaFilesOf),
        ...pages.keys(),
      ],
    };
  };
  const intended = planFor(media);
  for (const file of intended.pages.keys())
    if (pageStateAt(join(out, file)) === 'foreign') outputs.check(join(out, file));
  const writer = siteWriter(
    { out, force, outputs, clipBytes: before.clipBytes, isOther: isOtherGallery(out, before, media) },
    task,
  );

  // Listed before they are written, so that a build that is cut short leaves nothing unaccounted for.
  const listed = [...before.files, ...intended.files];
  const record = async (manifest: Manifest): Promise<void> => {
    if (!task.dryRun) await writeIfChanged(join(out, manifestName), manifestText(manifest));
  };
  await record({ ...before, files: listed });
  const [results, shown] = await addMedia(media, options, task);
  if (task.signal.aborted) return { files: results };

  const { pages, files } = planFor(shown);
  const failures = results.flatMap(({ path, status }) => (status === 'failed' ? path : []));
  const kept = keptBeside(files, [...unreachable, ...failures]);
  const byHand = before.files.filter(writer.isLeftAlone);
  const used = [...byHand, ...filesUsedBy(out, byHand)].filter((file) => exists(join(out, file)));
  const current = new Set([...files, ...[...kept.values()].flat(), ...used]);
  await record({ ...before, files: listed, kept });

  for (const { file, content } of Object.values(assets)) await writer.write(file, () => content);
  for (const [file, write] of pages) await writer.write(file, write);
  await writer.remove([...listed.filter((file) => !current.has(file)), ...byHand]);
  const clips = [...current].filter(isClipFile).sort();
  await record({
    files: [...current],
    kept,
    clipBytes: Object.fromEntries(
      clips.map((file) => [file, before.clipBytes?.[file] ?? statOf(join(out, file))?.size]),
    ),
    byHand: Object.fromEntries(byHand.map((file) => [file, digestOf(out, file)])),
  });
  return {
    files: results,
    siteFiles: task.dryRun ? undefined : [...current].filter((file) => exists(join(out, file))),
  };
}

export async function buildGallery(
  selection: Selection,
  options: GalleryOptions,
  task: Task,
): Promise<Report & { uploaded?: boolean }> {
  checkOptions(options);
  const { out, upload, force } = options;
  const library = libraryFor(out, task, selection.base);
  const names = relative(library, out).split(sep);
  if (isWithin(out, library) && !names.some(skipperFor(task.settings))) {
    task.warn({
      path: out,
      cause: 'the site is among your albums, where its pictures will pass for photos',
      remedy: 'Build it elsewhere, or add its name to the skip setting',
    });
  }
  warnOfUnwanted(selection, task);
  const { siteFiles, ...report } = await withOutputs(task, { folder: out, force, selection }, (outputs) =>
    build(selection, options, outputs, task),
  );
  const uploaded = siteFiles && upload !== undefined && (await uploadSite(out, siteFiles, upload, task));
  return { ...report, uploaded };
}
