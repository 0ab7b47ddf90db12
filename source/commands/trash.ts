import { statSync } from 'node:fs';
import { trashOf } from '../changes/trash/contents.js';
import { summaryOf } from '../changes/trash/summary.js';
import { UsageError } from '../system/errors.js';
import { onDisk } from '../system/names.js';
import { counted, printable } from '../system/text.js';
import { decimal, someText } from '../system/values.js';
import { command, misuse } from './framework/command.js';
import { canAsk, confirm } from './framework/confirm.js';
import { repeated, toggle, valued, writingFlags } from './framework/flags.js';
import { defaultFolder } from './framework/operands.js';
import { printReport } from './framework/report.js';
import { trashJson, trashLines } from './views/trash.js';

const day = 86_400_000;

export default command({
  usage: '[DIR]',
  operands: [0, 1],
  about:
    'The trash lies in a hidden .tintype folder beside the photos. Emptying it is the only thing that destroys one; the originals that revert needs are spared.',
  flags: {
    restore: repeated('PATH', someText, 'Put back what was at this path; may be repeated'),
    empty: toggle('Destroy what is in the trash, for good'),
    olderThan: valued('DAYS', decimal(0, 100_000), 'Only what has been in the trash for longer'),
    yes: toggle('Empty it without asking', 'y'),
    ...writingFlags,
  },
  examples: [
    ['trash', 'What it holds, and its size'],
    ['trash --restore Iceland/DSC_0413.JPG', 'Put a photo back'],
    ['trash --empty --older-than 30 --yes', 'Free the space of all but the last month'],
  ],
  async run(call) {
    const { flags, operands, task, output } = call;
    const library = operands[0] === undefined ? defaultFolder(call) : output.locate(operands[0]);
    if (flags.restore.length > 0) {
      if (flags.empty || flags.olderThan !== undefined)
        throw misuse('trash', '--restore goes with neither --empty nor --older-than');
      const { restore } = await import('../changes/trash/restore.js');
      const report = await restore(
        flags.restore.map((word) => output.locate(word)),
        library,
        task,
      );
      return printReport(call, report, { did: 'Restored', would: 'restore', what: 'item' });
    }

    statSync(onDisk(library));
    const since = flags.olderThan === undefined ? Infinity : Date.now() - flags.olderThan * day;
    const trash = trashOf(library, task).filter(({ time }) => time <= since);
    if (trash.length === 0)
      output.note(
        `The trash of ${printable(library)} ${since === Infinity ? 'is empty' : 'holds nothing that old'}.`,
      );
    if (!flags.empty)
      return flags.json
        ? output.json(trashJson(trash, output))
        : output.lines(trash.length > 0 ? trashLines(trash, output) : []);

    if (trash.length > 0 && !flags.yes && !task.dryRun) {
      if (!canAsk())
        throw new UsageError({
          cause: `this would destroy ${summaryOf(trash)}`,
          remedy: 'Add --yes if you mean it',
        });
      if (!(await confirm(`Destroy ${summaryOf(trash)}, for good?`, task.signal)))
        return output.note('Nothing was destroyed.');
    }
    const { emptyTrash } = await import('../changes/trash/empty.js');
    printReport(call, await emptyTrash(trash, task), {
      did: 'Destroyed',
      would: 'destroy',
      what: (files) =>
        files.length < trash.filter(({ kind }) => kind !== 'thumbnail').length
          ? counted(files.length, 'item')
          : summaryOf(trash),
    });
  },
});
