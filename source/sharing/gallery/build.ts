// Builds a static site. Pictures are added first and old ones removed last, so the site is whole at every moment.
import { rm, rmdir } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { type Outputs, withOutputs } from '../../changes/outputs.js';
import { type Selection, libraryFor } from '../../library/selection.js';
import { skipperFor } from '../../library/skip.js';
import { Failure, UsageError, errorCode, explain } from '../../system/errors.js';
import { isWithin, realPath, statOf } from '../../system/files.js';
import { onDisk } from '../../system/names.js';
import { isInstalled, notInstalled } from '../../system/programs.js';
import { type FileResult, type Report, type Task, done, skipped } from '../../system/task.js';
import { eachShared } from '../left-out.js';
import { foldersAbove } from '../names.js';
import { loadAssets } from './assets.js';
import {
  isForeignPage,
  isSiteFile,
  manifestName,
  manifestText,
  readManifest,
  writeIfChanged,
} from './manifest.js';
import { isWritten, withPossiblePosters, writeClip, writePictures } from './media-files.js';
import { type Media, filesOf, mediaOf } from './media.js';
import { pagesOf } from './pages.js';
import { siteOf } from './site.js';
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

/** A site that lies inside the library must not take its own pictures for photos. */
function mediaFor(
  { photos, base }: Selection,
  { out, keepLocation = false }: GalleryOptions,
  task: Task,
): Media[] {
  const inLibrary = join(base, relative(realPath(base), realPath(out)));
  const own = photos.filter(
    ({ path }) => !isWithin(path, inLibrary) || !isSiteFile(relative(inLibrary, path).replaceAll(sep, '/')),
  );
  return withPossiblePosters(
    own.map((photo) => mediaOf(photo, keepLocation)),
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
    const wasThere = filesOf(wanted).every((file) => isWritten(out, file));
    try {
      if (!task.dryRun) await writeClip(wanted, out, keepLocation, task);
      item.added = task.dryRun ? wanted : await writePictures(wanted, out, task);
    } catch (error) {
      if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(errorCode(error) ?? ''))
        full.abort(new Failure(explain(error, out)));
      throw error;
    }
    const outputs = filesOf(item.added).map((file) => join(out, file));
    return wasThere ? skipped(path, 'up to date', outputs) : done(path, outputs);
  });
  full.signal.throwIfAborted();
  return [files, items.flatMap(({ added }) => added ?? [])];
}

async function removeStale(out: string, stale: readonly string[]): Promise<void> {
  for (const file of stale) {
    if (!isForeignPage(join(out, file))) await rm(onDisk(join(out, file)), { force: true });
  }
  for (const folder of [...new Set(stale.flatMap(foldersAbove))].sort().reverse()) {
    await rmdir(onDisk(join(out, folder))).catch(() => undefined); // It still holds something, and so stays.
  }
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
  const { out, title, keepLocation = false } = options;
  const before = readManifest(out);
  const media = mediaFor(selection, options, task);
  // An empty selection is more often a wrong path, or a drive that is not there, than a wish for an empty site.
  if (media.length === 0) return { files: [] };

  const assets = loadAssets();
  const planFor = (shown: readonly Media[]): { pages: Map<string, () => string>; files: string[] } => {
    const site = siteOf(shown, { base: selection.base, title, imagesFolder: task.settings.imagesFolder });
    const pages = pagesOf(site, { assets, keepLocation });
    return {
      pages,
      files: [...Object.values(assets).map(({ file }) => file), ...shown.flatMap(filesOf), ...pages.keys()],
    };
  };
  const intended = planFor(media);
  const foreign = new Set([...intended.pages.keys()].filter((file) => isForeignPage(join(out, file))));
  for (const file of foreign) outputs.check(join(out, file));

  // Listed before they are written, so that a build that is cut short leaves nothing unaccounted for.
  const listed = [...before, ...intended.files];
  if (!task.dryRun) await writeIfChanged(join(out, manifestName), manifestText(listed));
  const [results, shown] = await addMedia(media, options, task);
  if (task.dryRun || task.signal.aborted) return { files: results };

  const { pages, files } = planFor(shown);
  for (const { file, content } of Object.values(assets)) await writeIfChanged(join(out, file), content);
  for (const [file, write] of pages) {
    if (foreign.has(file)) await outputs.write(join(out, file), Buffer.from(write()));
    else await writeIfChanged(join(out, file), write());
  }
  const current = new Set(files);
  await removeStale(
    out,
    listed.filter((file) => !current.has(file)),
  );
  await writeIfChanged(join(out, manifestName), manifestText(files));
  return { files: results, siteFiles: files };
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
  const { siteFiles, ...report } = await withOutputs(task, { force, sources: selection.photos }, (outputs) =>
    build(selection, options, outputs, task),
  );
  const uploaded = siteFiles && upload !== undefined && (await uploadSite(out, siteFiles, upload, task));
  return { ...report, uploaded };
}
