import { utimes, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { keepCopy, keptFor, warnIfDamaged } from '../../changes/originals/kept.js';
import { withoutEarlierOutputs } from '../../changes/outputs/out-folder.js';
import { withOutputs, type Outputs } from '../../changes/outputs/outputs.js';
import type { PlannedOutput } from '../../changes/outputs/replacing.js';
import { storeName } from '../../changes/trash/store.js';
import type { Photo } from '../../library/photo.js';
import type { Selection } from '../../library/selection.js';
import { onDisk } from '../../system/files/names.js';
import { type FileResult, type Report, type Task, done } from '../../system/task.js';
import { eachShared } from '../left-out.js';
import { planNames } from '../output-names.js';
import { type OtherFile, keptOriginalsOf, restOf, warnOfLocations, warnOfLostDates } from './backup.js';
import { emailAllowance, emailSize } from './email.js';
import { checkAllowed, namesOf, originalsOf, exportFilesOf, sizesOf, type ExportRules } from './files.js';
import { type ExportOptions, checkOptions, destinationOf, formatForOne } from './options.js';

export type { ExportOptions };

function rulesFor(photos: readonly Photo[], options: ExportOptions, single: boolean): ExportRules {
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

type Item = Photo | OtherFile;

const plannedOutputOf = (of: Item, { originals }: ExportRules): PlannedOutput => ({
  kind: originals ? 'original' : 'rendering',
  of,
});

interface Files {
  pathsOf: (item: Item) => string[];
  /** Where the originals of edited photos go, if they do. */
  store?: string;
  rules: ExportRules;
  outputs: Outputs;
}

function toFiles(
  items: readonly Item[],
  { pathsOf, store, rules, outputs }: Files,
  task: Task,
): Promise<FileResult[]> {
  return eachShared(task, 'Exporting', items, async (item) => {
    const paths = pathsOf(item);
    checkAllowed(item, rules);
    if (rules.originals) {
      await outputs.copy(
        item,
        originalsOf(item, rules).map((file, at) => ({ file, path: paths[at] ?? '' })),
      );
      for (const kept of store ? keptOriginalsOf(item, task) : []) {
        if (!task.dryRun && store) warnIfDamaged(kept, await keepCopy(kept, store, task), task);
      }
    } else {
      outputs.check(paths[0] ?? '');
      const [exported] = task.dryRun ? [] : await exportFilesOf(item, rules, task);
      await outputs.write(paths[0] ?? '', plannedOutputOf(item, rules), async (temporary) => {
        await writeFile(onDisk(temporary), exported?.read() ?? [], { signal: task.signal });
        await utimes(onDisk(temporary), new Date(), exported?.modified ?? new Date());
      });
    }
    return { ...done(item.path, paths), ...sizesOf(item, rules) };
  });
}

/** One file has no room for a photo's companions, nor for its untouched original. */
function warnOfRest(photo: Photo, task: Task): void {
  const remedy = 'Export to a folder or to NAME.zip';
  for (const path of photo.companions) task.warn({ path, cause: 'it is left out', remedy });
  if (keptFor(photo.path).length > 0)
    task.warn({
      path: photo.path,
      cause: 'it has been edited, and its untouched original is left out',
      remedy,
    });
}

/** The picture is whole before its first byte is sent. */
async function toStream(photo: Photo, stream: Writable, rules: ExportRules, task: Task): Promise<FileResult> {
  checkAllowed(photo, rules);
  for (const exported of task.dryRun ? [] : await exportFilesOf(photo, rules, task)) {
    await pipeline(exported.read(), stream, { end: false, signal: task.signal });
  }
  return done(photo.path, ['-']);
}

async function exportWith(
  outputs: Outputs,
  selection: Selection,
  options: ExportOptions,
  task: Task,
): Promise<FileResult[]> {
  const { out, originals } = options;
  const destination = destinationOf(out);
  const single = destination === 'file' || destination === 'stream';
  const path = typeof out === 'string' ? out : undefined;
  const [photos, inOut] = withoutEarlierOutputs(selection, path, outputs);
  const [others, named] = originals
    ? await restOf(
        selection,
        { out: path, outputs, onlyPhotos: single ? 'only one photo is exported' : undefined },
        task,
      )
    : [[], []];
  const items = [...photos, ...others];
  if (items.length === 0) return [...inOut, ...named];

  const rules = rulesFor(photos, options, single);
  if (originals && !options.keepLocation) warnOfLocations(photos, 'Leave out --originals to remove it', task);
  if (originals) warnOfLostDates(photos, rules.flat || single ? undefined : selection.base, task);
  const [first] = photos;
  if (originals && single && first) warnOfRest(first, task);
  if (typeof out !== 'string') return first ? [await toStream(first, out, rules, task)] : [];

  const naming = { base: selection.base, flat: rules.flat, namesOf: (item: Item) => namesOf(item, rules) };
  const write = async (): Promise<FileResult[]> => {
    if (destination === 'file') return toFiles(items, { pathsOf: () => [out], rules, outputs }, task);
    if (destination === 'archive')
      return (await import('./archive.js')).toArchive(items, { out, naming, rules, outputs }, task);
    const isTaken = (name: string, item: Item): Promise<boolean> =>
      outputs.isTaken(join(out, name), plannedOutputOf(item, rules));
    const names = await planNames(items, { ...naming, isTaken });
    const pathsOf = (item: Item): string[] => names.get(item)?.map((name) => join(out, name)) ?? [];
    return toFiles(items, { pathsOf, store: join(out, storeName), rules, outputs }, task);
  };
  return [...(await write()), ...inOut, ...named];
}

export async function exportPhotos(
  selection: Selection,
  options: ExportOptions,
  task: Task,
): Promise<Report> {
  checkOptions(options);
  const { out, force } = options;
  const folder =
    typeof out !== 'string' ? selection.base : destinationOf(out) === 'folder' ? out : dirname(out);
  return withOutputs(task, { folder, force, selection }, async (outputs) => ({
    files: await exportWith(outputs, selection, options, task),
  }));
}
