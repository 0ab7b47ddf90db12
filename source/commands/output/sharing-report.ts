// What the reports of `export`, `gallery`, `print` and `disc` have in common.
import type { Selection } from '../../library/selection.js';
import type { FileResult, Report } from '../../system/task.js';
import { counted, printable } from '../../system/text/text.js';
import type { Call } from '../framework/command.js';
import { type Wording, printReport } from './report.js';

export const printablePath = ({ output }: Call, path: string): string => printable(output.path(path));

/** For a backup, which holds more than photos. */
export function photosAndOthers({ photos }: Selection, files: readonly FileResult[]): string {
  const paths = new Set(photos.map(({ path }) => path));
  const others = files.filter(({ path }) => !paths.has(path)).length;
  return (
    counted(files.length - others, 'photo') + (others > 0 ? ` and ${counted(others, 'other file')}` : '')
  );
}

/** A person has been warned already of each photo that was left out, and need not read it twice. */
export function printSharingReport(call: Call, report: Report, wording: Wording): void {
  const files = report.files.filter(
    ({ status, mustBeNamed }) => call.flags.json || status !== 'skipped' || mustBeNamed,
  );
  printReport(call, { ...report, files }, wording);
}
