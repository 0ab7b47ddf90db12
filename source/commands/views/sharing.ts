// What the commands that get photos out have in common.
import type { Report } from '../../system/task.js';
import { printable } from '../../system/text.js';
import { someText } from '../../system/values.js';
import type { Call } from '../framework/command.js';
import { toggle, valued } from '../framework/flags.js';
import { type Wording, printReport } from '../framework/report.js';

/** For `gallery` and `serve`. */
export const siteFlags = {
  title: valued('TEXT', someText, "The front page's title, in place of the folder's name"),
  keepLocation: toggle('Keep where each photo was taken'),
};

export const shown = ({ output }: Call, path: string): string => printable(output.path(path));

/** A person has been warned already of each photo that was left out, and need not read it twice. */
export function printShared(call: Call, { change, files }: Report, wording: Wording): void {
  const told = call.flags.json ? files : files.filter(({ status }) => status !== 'skipped');
  printReport(call, { change, files: told }, wording);
}
