import { basename, dirname, join, relative } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { albumByDate } from '../../library/album-by-date.js';
import { type Photo, filesOf } from '../../library/photo.js';
import { libraryHolding } from '../../library/selection.js';
import { Failure } from '../../system/errors.js';
import { isWithin, realPath, stampOf, statOf } from '../../system/files/files.js';
import { filesOpenForWriting } from '../../system/files/open-for-writing.js';
import {
  type FileResult,
  type Report,
  type Task,
  done,
  failed,
  leftOut,
  skipped,
} from '../../system/task.js';
import { applyPlan } from '../mechanism/apply.js';
import { stillBeingWritten } from '../mechanism/checked-copy.js';
import { type Plan, isJob } from '../mechanism/plan.js';
import { refuseIfNoFolder } from '../operations/move.js';
import { keepFor } from '../originals/carry.js';
import type { Candidates } from './candidates.js';
import { secondCopy } from './completion.js';
import { LibraryFiles } from './library-files.js';
import { nameIn } from './look-through.js';
import { ImportPlanner } from './planner.js';

export interface ImportOptions {
  into: string;
  /** Into `YYYY/YYYY-MM-DD`, or less deep for a rough date. */
  byDate?: boolean;
  /** Take the files from their sources. What was fetched, and what is a link, is copied all the same. */
  move?: boolean;
  /** The others are reported as not chosen. */
  chosen?: (photo: Photo) => boolean;
}

/** A file that was written to this recently is watched for as long again. */
const quietMilliseconds = 500;

/** Those of the files that another program is still writing. A copy of one would be verified, and yet incomplete. */
export async function unsettledAmong(paths: readonly string[], signal: AbortSignal): Promise<Set<string>> {
  const fresh = paths.flatMap((path) => {
    const stats = statOf(path);
    return stats && Math.abs(Date.now() - stats.mtimeMs) < quietMilliseconds
      ? { path, stamp: stampOf(stats) }
      : [];
  });
  if (fresh.length > 0) await setTimeout(quietMilliseconds, undefined, { signal });
  const grown = fresh.filter(({ path, stamp }) => {
    const stats = statOf(path);
    return stats && stampOf(stats) !== stamp;
  });
  const open = filesOpenForWriting();
  return new Set([...grown.map(({ path }) => path), ...paths.filter((path) => open.has(realPath(path)))]);
}

async function planFor(
  { candidates, others, originals }: Candidates,
  options: ImportOptions,
  task: Task,
): Promise<Plan> {
  const { into, byDate, move, chosen = () => true } = options;
  const library = libraryHolding(into, task) ?? task.library ?? into;
  const files = candidates.flatMap(({ photo }) => (chosen(photo) ? filesOf(photo) : []));
  const unsettled = await unsettledAmong(files, task.signal);
  const folders = new Map(
    candidates.flatMap(({ photo, subfolder }) =>
      chosen(photo) ? [[photo.path, join(into, byDate ? albumByDate(photo) : subfolder)]] : [],
    ),
  );
  const planner = new ImportPlanner({
    libraryFiles: await LibraryFiles.of(isWithin(into, library) ? [library] : [library, into], task),
    leaving: move ? files : undefined,
    folderOf: (path) => folders.get(path),
    keepsAlbums: !byDate,
    task,
  });
  const plan: Plan = [];
  for (const [index, candidate] of candidates.entries()) {
    const { photo, source } = candidate;
    const names = filesOf(photo).map((file) => nameIn(source, file));
    const busy = filesOf(photo).find((file) => unsettled.has(file));
    task.signal.throwIfAborted();
    task.progress('Comparing', index, candidates.length);
    try {
      if (busy) throw stillBeingWritten(busy);
      const folder = folders.get(photo.path);
      if (folder) plan.push(...(await planner.planPhoto(candidate, folder)));
      else plan.push(...names.map((name) => skipped(name, 'not chosen')));
    } catch (error) {
      plan.push(...names.map((name) => failed(name, error)));
    }
  }
  const isWhole = !byDate && candidates.every(({ photo }) => chosen(photo));
  for (const { file, source } of others) {
    const name = nameIn(source, file);
    if (!isWhole)
      plan.push(leftOut(name, 'not a photo; it is restored only with the whole backup, in its albums'));
    else {
      const folder = join(into, relative(source.path, dirname(file)));
      plan.push(await planner.restore(file, source, folder).catch((error: unknown) => failed(name, error)));
    }
  }
  for (const { file, source } of originals) {
    const files = [
      done(nameIn(source, file), [], 'the untouched original of an edited photo, kept for revert'),
    ];
    plan.push({ files, actions: [], prepare: () => keepFor(into, file, task) });
  }
  return [...plan, ...(await planner.completions())];
}

/** A file is no duplicate if its twin was to come with the same import, and didn't. */
function withoutFalseDuplicates(plan: Plan, files: FileResult[]): FileResult[] {
  const made = (results: FileResult[]): string[] =>
    results.flatMap(({ status, outputs }) => (status === 'done' ? outputs : []));
  const arrived = new Set(made(files));
  const planned = made(plan.flatMap((item) => (isJob(item) ? item.files : [])));
  const missing = new Set(planned.filter((path) => !arrived.has(path)));
  const error = new Failure({
    cause: 'it was not imported, nor was its duplicate',
    remedy: 'Import it again',
  });
  return files.map((file) =>
    file.reason?.startsWith(secondCopy) && missing.has(file.outputs[0] ?? '')
      ? failed(file.path, error)
      : file,
  );
}

/** Copies what the library lacks, and verifies each copy. The report has a row for every file of the sources. */
export async function importPhotos(found: Candidates, options: ImportOptions, task: Task): Promise<Report> {
  const { into } = options;
  refuseIfNoFolder(into);
  let plan: Plan = [];
  const about = { title: `Import into ${basename(into)}`, activity: 'Importing', named: into };
  const { files, ...outcome } = await applyPlan(
    about,
    task,
    async () => (plan = await planFor(found, options, task)),
  );
  return { ...outcome, files: [...withoutFalseDuplicates(plan, files), ...found.rest] };
}
