import { utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type Outputs, withOutputs } from '../changes/outputs.js';
import type { Photo } from '../library/photo.js';
import type { Selection } from '../library/selection.js';
import { onDisk } from '../system/names.js';
import { type FileResult, type Report, type Task, done } from '../system/task.js';
import { withoutEarlierOutputs } from './earlier-outputs.js';
import { eachShared } from './left-out.js';
import { warnOfLocations } from './location.js';
import { planNames } from './names.js';
import { emailAllowance, emailSize } from './export/email.js';
import { type ExportOptions, checkOptions, destinationOf, formatForOne } from './export/options.js';
import { type Recipe, checkAllowed, namesOf, piecesOf } from './export/pieces.js';

export type { ExportOptions };

function recipeFor(photos: readonly Photo[], options: ExportOptions, single: boolean): Recipe {
  const { email, maxBytes = Infinity } = options;
  const share = email ? emailAllowance(photos) : () => Infinity;
  return {
    ...options,
    single,
    format: single ? formatForOne(photos, options) : options.format,
    size: options.size ?? (email ? emailSize : undefined),
    quality: options.quality ?? (email ? 85 : undefined),
    flat: options.flat === true || email,
    allowance: (photo) => Math.min(maxBytes, share(photo)),
  };
}

function toFiles(
  photos: readonly Photo[],
  pathsOf: (photo: Photo) => string[],
  recipe: Recipe,
  outputs: Outputs,
  task: Task,
): Promise<FileResult[]> {
  return eachShared(task, 'Exporting', photos, async (photo) => {
    const paths = pathsOf(photo);
    checkAllowed(photo, recipe);
    for (const path of paths) outputs.check(path);
    const pieces = task.dryRun ? [] : await piecesOf(photo, recipe, task.signal);
    for (const [at, piece] of pieces.entries()) {
      await outputs.produce(
        paths[at] ?? '',
        async (temporary) => {
          await writeFile(onDisk(temporary), piece.read(), { signal: task.signal });
          await utimes(onDisk(temporary), new Date(), piece.modified);
        },
        photo,
      );
    }
    return done(photo.path, paths);
  });
}

/** The picture is whole before its first byte is sent. */
async function toStream(photo: Photo, stream: Writable, recipe: Recipe, task: Task): Promise<FileResult> {
  checkAllowed(photo, recipe);
  for (const piece of task.dryRun ? [] : await piecesOf(photo, recipe, task.signal)) {
    await pipeline(piece.read(), stream, { end: false, signal: task.signal });
  }
  return done(photo.path, ['-']);
}

export async function exportPhotos(
  selection: Selection,
  options: ExportOptions,
  task: Task,
): Promise<Report> {
  checkOptions(options);
  const { out, force } = options;
  const destination = destinationOf(out);
  const photos =
    destination === 'folder' && typeof out === 'string'
      ? withoutEarlierOutputs(selection, out)
      : selection.photos;
  const [first] = photos;
  if (!first) return { change: null, files: [] };
  const recipe = recipeFor(photos, options, destination === 'file' || destination === 'stream');
  if (options.originals && !options.keepLocation)
    warnOfLocations(photos, 'Leave out --originals to remove it', task);
  if (typeof out !== 'string') return { change: null, files: [await toStream(first, out, recipe, task)] };

  const naming = {
    base: selection.base,
    flat: recipe.flat,
    namesOf: (photo: Photo) => namesOf(photo, recipe),
  };
  const write = async (outputs: Outputs): Promise<FileResult[]> => {
    if (destination === 'file') return toFiles(photos, () => [out], recipe, outputs, task);
    if (destination === 'archive')
      return (await import('./export/archive.js')).toArchive(photos, { out, naming, recipe, outputs }, task);
    const isOthers = (name: string, photo: Photo): boolean => outputs.isOthers(join(out, name), photo);
    const names = planNames(photos, { ...naming, isOthers });
    const pathsOf = (photo: Photo): string[] => names.get(photo)?.map((name) => join(out, name)) ?? [];
    return toFiles(photos, pathsOf, recipe, outputs, task);
  };
  return withOutputs(task, { force, sources: photos }, async (outputs) => ({ files: await write(outputs) }));
}
