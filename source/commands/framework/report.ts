import type { Selection } from '../../library/selection.js';
import { reasonOf } from '../../system/errors.js';
import type { FileResult, Report } from '../../system/task.js';
import { counted, printable } from '../../system/text.js';
import type { Call } from './command.js';

export interface Wording {
  /** `Rotated` and `rotate`, for "Rotated 3 photos" and "Would rotate 3 photos". */
  did: string;
  would: string;
  /** What is counted, where it isn't photos: a noun, or the whole phrase for the files that were done. */
  what?: string | ((files: FileResult[]) => string);
  /** Follows the count: `into Iceland`. It must be printable. */
  where?: string;
  /** False leaves out how to take the change back. */
  undoable?: boolean;
}

/** Up to this many files are named for one reason; more are only counted. */
const fewFiles = 5;

function remarksOn(files: FileResult[], label: string, name: (file: FileResult) => string): string[] {
  const byReason = new Map<string, FileResult[]>();
  for (const file of files) {
    const group = byReason.get(file.reason ?? '') ?? [];
    byReason.set(file.reason ?? '', group);
    group.push(file);
  }
  return [...byReason].flatMap(([reason, group]) =>
    (group.length > fewFiles ? [counted(group.length, 'file')] : group.map(name)).map(
      (what) => `${label}${what}: ${printable(reason)}`,
    ),
  );
}

/** The one report of every command that changes or makes files. */
export function printReport(
  { flags, task, output }: Call,
  { change, files }: Report,
  wording: Wording,
): void {
  const earlier = output.failures.map((problem): FileResult => ({
    path: problem.path ?? '',
    status: 'failed',
    outputs: [],
    reason: reasonOf(problem),
  }));
  const having = (wanted: FileResult['status']): FileResult[] =>
    files.filter(({ status }) => status === wanted);
  for (const { path, reason } of having('failed')) output.error({ path, cause: reason ?? 'failed' });
  if (flags.json) {
    const printed = ({ path, status, outputs, reason }: FileResult) => ({
      ...output.pathFields(path),
      status,
      outputs: outputs.map((made) => output.path(made)),
      reason,
    });
    return output.json({ change, files: [...files, ...earlier].map(printed) });
  }

  const name = (path: string): string => printable(output.path(path));
  const step = ({ path, outputs }: FileResult): string =>
    outputs.length === 0 || outputs[0] === path
      ? name(path)
      : `${name(path)} → ${outputs.map(name).join(', ')}`;
  const done = having('done');
  if (task.dryRun)
    output.lines(
      done.map((file) => step(file) + (file.reason ? output.style.dim(`: ${printable(file.reason)}`) : '')),
    );
  if (output.quiet || files.length === 0) return;

  const { did, would, what = 'photo', where, undoable = true } = wording;
  const count = typeof what === 'string' ? counted(done.length, what) : what(done);
  const failed = having('failed').length + earlier.length;
  const outcome = [
    done.length > 0
      ? `${task.dryRun ? `Would ${would}` : did} ${count}${where ? ` ${where}` : ''}`
      : change === null || !undoable
        ? `Nothing ${failed ? 'was done' : 'to do'}`
        : `Nothing new to ${would}`,
    ...(failed > 0 ? [`${failed} failed`] : []),
  ].join('; ');
  output.lines([
    ...remarksOn(
      done.filter(({ reason }) => reason && !task.dryRun),
      '',
      step,
    ).map(output.style.dim),
    ...remarksOn(having('skipped'), 'Skipped ', ({ path }) => name(path)).map(output.style.dim),
    `${outcome}.${change === null || !undoable ? '' : output.style.dim(` To take it back: tintype undo ${change}`)}`,
  ]);
}

/** For `where`. */
export const into = ({ output }: Call, folder: string): string => `into ${printable(output.path(folder))}`;

/** For `what`, where albums and photos are done alike: `2 albums and 3 photos`. */
export function albumsAndPhotos({ albums, others = [] }: Selection): (files: FileResult[]) => string {
  const nouns = new Map([
    ...albums.map((path) => [path, 'album'] as const),
    ...others.map((path) => [path, 'file'] as const),
  ]);
  return (files) =>
    ['album', 'photo', 'file']
      .map(
        (noun) => [files.filter(({ path }) => (nouns.get(path) ?? 'photo') === noun).length, noun] as const,
      )
      .flatMap(([count, noun]) => (count > 0 ? counted(count, noun) : []))
      .join(' and ');
}
