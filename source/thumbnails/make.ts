import { statSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import { FreeNames } from '../changes/mechanism/free-names.js';
import { sealAt } from '../changes/outputs/list.js';
import { withoutEarlierOutputs } from '../changes/outputs/out-folder.js';
import { withOutputs, type Outputs } from '../changes/outputs/outputs.js';
import { albumOf, thumbnailName, thumbnailsFolderOf } from '../library/companions/thumbnail-names.js';
import { quickDigestOf } from '../library/duplicates/find.js';
import type { Photo } from '../library/photo.js';
import { keptWhileUnreachable, unreachableIn } from '../library/scan/unreachable.js';
import type { Selection } from '../library/selection.js';
import { withFile } from '../metadata/containers/bytes.js';
import { firstLayoutOf, isUnusual } from '../metadata/containers/images/tiff-layout.js';
import { kindOf } from '../metadata/formats.js';
import { jxlProgram, noJxlProgram } from '../pictures/decode/jxl-programs.js';
import type { ResizeMode } from '../pictures/decode/source.js';
import type { OutputFormat } from '../pictures/output-formats.js';
import { Failure, reasonOf } from '../system/errors.js';
import { digest, exists, isWithin, statOf, unlessRefused } from '../system/files/files.js';
import { onDisk } from '../system/files/names.js';
import { isInstalled } from '../system/programs.js';
import type { Size } from '../system/settings/values.js';
import { type FileResult, type Report, type Task, done, eachFile, leftOut, skipped } from '../system/task.js';
import { orphanedThumbnails, type Orphan } from './prune.js';

export interface ThumbnailOptions {
  /** The first lies in the thumbnails folder itself, and each further one in a `WxH` folder within it. */
  sizes?: readonly Size[];
  mode?: ResizeMode;
  format?: OutputFormat;
  quality?: number;
  /** A folder in which to mirror the album tree, in place of each album's thumbnails folder. */
  out?: string;
  force?: boolean;
  noEmbedded?: boolean;
  prune?: boolean;
}

/** Photos that would share a name, as in an album and its `images` folder, are parted the same way at every run. */
function targetsFor(
  photos: readonly Photo[],
  folderOf: (folder: string) => string,
  format: OutputFormat,
): Map<Photo, string> {
  const names = new FreeNames(() => false);
  const keepsName = ({ path }: Photo): number =>
    Number(thumbnailName(basename(path), format) === basename(path));
  const inOrder = photos.toSorted(
    (a, b) => keepsName(b) - keepsName(a) || a.path.length - b.path.length || (a.path < b.path ? -1 : 1),
  );
  return new Map(
    inOrder.map((photo) => [
      photo,
      names.forFiles(folderOf(dirname(photo.path)), [thumbnailName(basename(photo.path), format)])[0] ?? '',
    ]),
  );
}

/** Release 1 made black or white thumbnails of these, which must not pass for up to date. */
function hadWrongThumbnail({ path, format }: Photo): boolean {
  const layout = format === 'tiff' ? withFile(path, firstLayoutOf) : undefined;
  return layout !== undefined && isUnusual(layout);
}

async function thumbnailsOf(
  photo: Photo,
  target: string,
  options: ThumbnailOptions,
  outputs: Outputs,
  task: Task,
): Promise<FileResult> {
  const {
    mode = 'fit',
    format = 'jpeg',
    quality = task.settings.thumbnailQuality,
    force,
    noEmbedded,
  } = options;
  const sizes = new Map(
    (options.sizes?.length ? options.sizes : [task.settings.thumbnailSize]).map((size) => [
      `${size.width}x${size.height}`,
      size,
    ]),
  );
  const { size: bytes, mtimeMs } = statSync(onDisk(photo.path));
  // Nothing in this changes when the photo is moved or renamed, so that its thumbnails can follow it.
  const content = [
    bytes,
    Math.round(mtimeMs),
    quickDigestOf(photo.path),
    photo.orientation,
    mode,
    quality,
    noEmbedded === true,
    ...(hadWrongThumbnail(photo) ? ['converted'] : []),
  ].join();
  const wanted = [...sizes]
    .map(([name, size], index) => ({
      path: join(dirname(target), index > 0 ? name : '', basename(target)),
      size,
      mode,
      format,
      quality,
      recipe: digest(`${content},${name}`),
    }))
    .filter(({ path, recipe }) => {
      const seal = sealAt(path);
      // An export may by now be the only copy of its photo.
      if ((seal?.recipe ?? 'none') === 'none' && outputs.isOwn(path))
        throw new Failure({ path, cause: 'an exported photo is there', remedy: 'Choose another --out' });
      // Another program's thumbnail is good as long as it is newer than the photo.
      return force || (seal ? seal.recipe !== recipe : (statOf(path)?.mtimeMs ?? -Infinity) < mtimeMs);
    });
  if (wanted.length === 0)
    return skipped(
      photo.path,
      sealAt(target) ? 'up to date' : 'it has a thumbnail that tintype did not write',
    );
  if (photo.format === 'jxl' && !(await jxlProgram())) return leftOut(photo.path, reasonOf(noJxlProgram));
  for (const { path } of wanted) outputs.check(path);
  const { renderEach } = await import('../pictures/render.js');
  const embedded = noEmbedded ? 'never' : 'faithful';
  const pictures = task.dryRun ? [] : await renderEach(photo, wanted, { ...task, embedded });
  // Those in an album are a cache, which follows its photos.
  const planned = options.out ? ({ kind: 'rendering', of: photo } as const) : undefined;
  for (const [index, { path }] of wanted.entries())
    await outputs.write(path, planned, (temporary) =>
      writeFile(onDisk(temporary), pictures[index]?.bytes ?? ''),
    );
  return done(
    photo.path,
    wanted.map(({ path }) => path),
  );
}

/** Makes those that are missing or stale. A pruned thumbnail is reported as done, with no outputs. */
export async function makeThumbnails(
  selection: Selection,
  options: ThumbnailOptions,
  task: Task,
): Promise<Report> {
  const { base } = selection;
  const { out, force, format = 'jpeg' } = options;
  const folderOf = (folder: string): string =>
    out
      ? join(out, relative(albumOf(base, task.settings), albumOf(folder, task.settings)))
      : thumbnailsFolderOf(folder, task.settings);
  const canReadClips = isInstalled('ffmpeg');
  const unreachable = unreachableIn(selection, task);

  return withOutputs(task, { folder: out ?? base, force, selection }, async (outputs) => {
    const [sources, inOut] = withoutEarlierOutputs(selection, out, outputs);
    const targets = targetsFor(sources, folderOf, format);
    // Twice the jobs keep every core busy while this thread reads headers and writes files.
    const files = await eachFile(
      { ...task, jobs: task.jobs > 1 ? task.jobs * 2 : 1 },
      'Thumbnails',
      sources,
      (photo) =>
        kindOf(photo.format) === 'clip' && !canReadClips
          ? skipped(photo.path, "a clip's thumbnail needs ffmpeg, which is not installed")
          : thumbnailsOf(photo, targets.get(photo) ?? '', options, outputs, task),
    );
    const orphans =
      options.prune && !task.signal.aborted
        ? orphanedThumbnails(selection, out, new Set(targets.values()), task)
        : [];
    const mayHavePhoto = ({ photos }: Orphan): boolean => {
      const offline = unreachable.filter((path) => photos.some((photo) => isWithin(photo, path)));
      for (const path of offline) task.fail(keptWhileUnreachable(path, 'its thumbnails are kept'));
      return offline.length > 0 || photos.some((photo) => unlessRefused(() => exists(photo)) !== false);
    };
    const pruned = await eachFile(
      task,
      'Pruning',
      orphans.filter((orphan) => (sealAt(orphan.path)?.recipe ?? 'none') !== 'none' && !mayHavePhoto(orphan)),
      async ({ path }) => {
        if (!task.dryRun) await rm(onDisk(path));
        return done(path, []);
      },
    );
    return { files: [...files, ...pruned, ...inOut] };
  });
}
