import { basename } from 'node:path';
import prettyBytes from 'pretty-bytes';
import { isSidecarName } from '../../library/scan/records.js';
import type { Selection } from '../../library/selection.js';
import { groupedBy } from '../../system/collections.js';
import { reasonOf } from '../../system/errors.js';
import type { FileMove, FileResult, Report } from '../../system/task.js';
import { counted, printable, quotedForShell } from '../../system/text/text.js';
import type { Call } from '../framework/command.js';
import type { Output } from './output.js';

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
  /** Comes before each file that was left out and must be named. */
  skippedLabel?: string;
}

/** Up to this many files are named for one reason; more are only counted. */
const fewFiles = 5;

function remarksOn(rows: readonly FileResult[], label: string, name: (row: FileResult) => string): string[] {
  return [...groupedBy(rows, ({ reason }) => reason ?? '')].flatMap(([reason, group]) =>
    (group.length > fewFiles && !group.some(({ mustBeNamed }) => mustBeNamed)
      ? [counted(group.length, 'file')]
      : group.map(name)
    ).map((what) => `${label}${what}: ${printable(reason)}`),
  );
}

function reportJson({ change, files, trashed, largeTrash }: Report, output: Output): unknown {
  const pathOrNull = (path: string | null): string | null => path && output.path(path);
  return {
    change,
    files: files.map(({ path, status, outputs, reason, before, after, moves, companions }) => ({
      ...output.pathFields(path),
      status,
      outputs: outputs.map((made) => output.path(made)),
      reason,
      before,
      after,
      companions: companions?.map((file) => output.path(file)),
      moves: moves?.map(({ from, to }) => ({ from: pathOrNull(from), to: pathOrNull(to) })),
    })),
    trashed: trashed?.map(({ path, reason }) => ({ ...output.pathFields(path), reason })),
    trashBytes: largeTrash?.bytes,
  };
}

function warnOfTrash({ largeTrash }: Report, output: Output): void {
  if (!largeTrash) return;
  const folder = quotedForShell(output.path(largeTrash.folder));
  output.warn({
    cause: `the trash now takes ${prettyBytes(largeTrash.bytes)}`,
    remedy: `Once you no longer need undo, tintype trash ${folder} --empty frees that`,
  });
}

/** What was done to each file, or would be. */
function detailLines(done: FileResult[], { task, output }: Call): string[] {
  const name = (path: string): string => printable(output.path(path));
  const step = ({ path, outputs }: FileResult): string =>
    outputs.length === 0 || outputs[0] === path
      ? name(path)
      : `${name(path)} → ${outputs.map(name).join(', ')}`;
  const move = ({ from, to }: FileMove): string =>
    from === to
      ? `${name(from ?? '')}: back to its other version`
      : [from, to].map((end) => (end ? name(end) : 'the trash')).join(' → ');
  const difference = ({ before, after }: FileResult): string | null =>
    before && after ? `${before} → ${after}` : null;
  // A sidecar's name says less than the dates that go into it.
  const subject = (file: FileResult): string =>
    file.after && file.outputs.every(isSidecarName) ? name(file.path) : step(file);

  if (task.dryRun) {
    return done.flatMap((file) => {
      const remarks = [
        difference(file),
        file.reason,
        file.companions && `with ${file.companions.map((path) => basename(path)).join(', ')}`,
      ]
        .flatMap((text) => (text ? printable(text) : []))
        .join('; ');
      return file.moves?.length
        ? file.moves.map(move)
        : subject(file) + (remarks && output.style.dim(`: ${remarks}`));
    });
  }
  if (output.quiet) return [];
  const changed = done.flatMap((file) => (file.after ? { ...file, reason: difference(file) } : []));
  const differences = remarksOn(changed, '', ({ path }) => name(path));
  const more = differences.length - fewFiles;
  return [
    ...(more > 1 ? [...differences.slice(0, fewFiles), 'and so on'] : differences),
    ...remarksOn(
      done.filter(({ reason }) => reason),
      '',
      step,
    ),
  ].map(output.style.dim);
}

function trashedLines({ trashed = [] }: Report, { task, output }: Call): string[] {
  return [...groupedBy(trashed, ({ reason }) => reason)].flatMap(([reason, group]) =>
    (group.length > fewFiles && !task.dryRun
      ? [counted(group.length, 'earlier file')]
      : group.map(({ path }) => `the earlier ${printable(output.path(path))}`)
    ).map((what) => `${task.dryRun ? 'Would move' : 'Moved'} ${what} to the trash (${reason})`),
  );
}

/** The one report of every command that changes or makes files. */
export function printReport(call: Call, report: Report, wording: Wording): void {
  const { flags, task, output } = call;
  const { change, files, trashed = [] } = report;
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
    warnOfTrash(report, output);
    return output.json(reportJson({ ...report, files: [...files, ...earlier] }, output));
  }

  const done = having('done');
  output.lines(detailLines(done, call));
  if (output.quiet || files.length === 0) return;

  const { did, would, what = 'photo', where, undoable = true, skippedLabel = 'Left out' } = wording;
  const name = ({ path }: { path: string }): string => printable(output.path(path));
  const count = typeof what === 'string' ? counted(done.length, what) : what(done);
  const failed = new Set([...having('failed'), ...earlier].map(({ path, reason }) => path || reason)).size;
  const named = having('skipped').filter(({ mustBeNamed }) => mustBeNamed);
  const outcome = [
    done.length > 0
      ? `${task.dryRun ? `Would ${would}` : did} ${count}${where ? ` ${where}` : ''}`
      : change === null || !undoable
        ? `Nothing ${failed ? 'was done' : 'to do'}`
        : `Nothing new to ${would}`,
    ...(named.length > 0 ? [`${named.length} left out`] : []),
    ...(failed > 0 ? [`${failed} failed`] : []),
  ].join('; ');
  const undo = `To ${trashed.length > 0 ? 'bring back what was there' : 'take it back'}: tintype undo ${change ?? ''}`;
  output.lines([
    ...remarksOn(
      having('skipped').filter(({ mustBeNamed }) => !mustBeNamed),
      'Skipped ',
      name,
    ).map(output.style.dim),
    ...remarksOn(named, `${skippedLabel} `, name),
    ...trashedLines(report, call),
    `${outcome}.${change === null || !undoable ? '' : output.style.dim(` ${undo}`)}`,
  ]);
  warnOfTrash(report, output);
}

/** For `where`. */
export const into = ({ output }: Call, folder: string): string =>
  `into ${output.path(folder) === '.' ? 'this folder' : printable(output.path(folder))}`;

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
