import { statSync } from 'node:fs';
import { trashOf } from '../../changes/trash/contents.js';
import { summaryOf } from '../../changes/trash/summary.js';
import { keptWhileUnreachable } from '../../library/scan/unreachable.js';
import { dayMilliseconds } from '../../metadata/dates/wall-clock.js';
import { UsageError } from '../../system/errors.js';
import { onDisk } from '../../system/files/names.js';
import { decimal, someText } from '../../system/settings/values.js';
import { counted, printable } from '../../system/text/text.js';
import { command, misuse, type Call } from '../framework/command.js';
import { repeated, toggle, valued, writingFlags, type Flag } from '../framework/flags.js';
import { defaultFolder } from '../framework/operands.js';
import { canAsk, confirm } from '../framework/prompts.js';
import { printReport } from '../output/report.js';
import {
  originalsJson,
  originalsLines,
  originalsSummary,
  trashJson,
  trashLines,
} from '../output/trash-list.js';

type Emptying = Call<Record<'empty' | 'yes', Flag<boolean>>>;

async function mayDestroy({ flags, task, output }: Emptying, what: string): Promise<boolean> {
  if (flags.yes || task.dryRun) return true;
  if (!canAsk())
    throw new UsageError({ cause: `this would destroy ${what}`, remedy: 'Add --yes if you mean it' });
  if (await confirm(`Destroy ${what}, for good?`, task.signal)) return true;
  output.note('Nothing was destroyed.');
  return false;
}

async function runOnOriginals(call: Emptying, folder: string, since: number): Promise<void> {
  const { flags, task, output } = call;
  const { unusedOriginals, destroyOriginals } = await import('../../changes/originals/unused.js');
  const { originals, unread } = await unusedOriginals(folder, task);
  const unused = originals.filter(({ time }) => time <= since);
  output.clearProgress();
  if (unused.length === 0) output.note('No kept original is without its photo.');
  for (const path of unused.length > 0 ? unread : [])
    task.fail(
      keptWhileUnreachable(
        path,
        `it may hold a photo that needs one of the originals${flags.empty ? ', and none is destroyed' : ''}`,
      ),
    );
  if (!flags.empty)
    return flags.json
      ? output.json(originalsJson(unused, output))
      : output.lines(originalsLines(unused, output));
  const toDestroy = unread.length > 0 ? [] : unused;
  if (toDestroy.length > 0 && !(await mayDestroy(call, originalsSummary(toDestroy)))) return;
  printReport(call, await destroyOriginals(toDestroy, folder, task), {
    did: 'Destroyed',
    would: 'destroy',
    what: (files) =>
      files.length < toDestroy.length ? counted(files.length, 'original') : originalsSummary(toDestroy),
  });
}

export default command({
  usage: '[DIR]',
  operands: [0, 1],
  about:
    'The trash lies in a hidden .tintype folder beside the photos. Only emptying it destroys one. The originals that revert needs are spared, and --originals finds those that no photo needs any more.',
  flags: {
    restore: repeated('PATH', someText, 'Put back what was at this path; may be repeated'),
    empty: toggle('Destroy what is in the trash, for good'),
    originals: toggle('List instead the kept originals whose photos are gone; --empty destroys them'),
    olderThan: valued('DAYS', decimal(0, 100_000), 'Only what has been in the trash for longer'),
    yes: toggle('Empty it without asking', 'y'),
    ...writingFlags,
  },
  examples: [
    ['trash', 'What it holds, and its size'],
    ['trash --restore Iceland/DSC_0413.JPG', 'Put a photo back'],
    ['trash --empty --older-than 30 --yes', 'Free the space of all but the last month'],
    ['trash --originals --empty', 'Destroy the originals of edited photos that are gone for good'],
  ],
  async run(call) {
    const { flags, operands, task, output } = call;
    const library = operands[0] === undefined ? defaultFolder(call) : output.locate(operands[0]);
    if (flags.restore.length > 0) {
      if (flags.empty || flags.originals || flags.olderThan !== undefined)
        throw misuse('trash', '--restore goes with none of --empty, --originals and --older-than');
      const { restore } = await import('../../changes/trash/restore.js');
      const report = await restore(
        flags.restore.map((word) => output.locate(word)),
        library,
        task,
      );
      return printReport(call, report, { did: 'Restored', would: 'restore', what: 'item' });
    }

    statSync(onDisk(library));
    const since = flags.olderThan === undefined ? Infinity : Date.now() - flags.olderThan * dayMilliseconds;
    if (flags.originals) return runOnOriginals(call, library, since);
    const trash = trashOf(library, task).filter(({ time }) => time <= since);
    if (trash.length === 0)
      output.note(
        `The trash of ${printable(library)} ${since === Infinity ? 'is empty' : 'holds nothing that old'}.`,
      );
    if (!flags.empty)
      return flags.json
        ? output.json(trashJson(trash, output))
        : output.lines(trash.length > 0 ? trashLines(trash, output) : []);

    if (trash.length > 0 && !(await mayDestroy(call, summaryOf(trash)))) return;
    const { emptyTrash } = await import('../../changes/trash/empty.js');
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
