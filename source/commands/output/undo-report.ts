import type { UndoReport } from '../../changes/operations/undo.js';
import { counted, printable } from '../../system/text/text.js';
import type { Call } from '../framework/command.js';
import { printReport } from './report.js';

export function printUndoReport(call: Call, report: UndoReport, did: string, would: string): void {
  const { change, title = '', files, earlier } = report;
  const name = `change ${change ?? ''} (${printable(title)})`;
  if (files.length === 0)
    call.output.note(
      change ? `There is nothing left to ${would} in ${name}.` : `There is nothing to ${would}.`,
    );
  printReport(call, report, {
    did,
    would,
    what: (done) => (done.length < files.length ? `${counted(done.length, 'item')} of ${name}` : name),
    undoable: false,
  });
  if (change && files.some(({ status }) => status === 'failed'))
    call.output.note(`To try again: tintype ${call.name} ${change}`);
  if (earlier)
    call.output.note(
      `To undo the change before it instead (${printable(earlier.title)}): tintype undo ${earlier.id}`,
    );
}
