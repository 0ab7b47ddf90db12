import { command } from '../framework/command.js';
import { toggle, writingFlags } from '../framework/flags.js';
import { printUndoReport } from '../output/undo-report.js';

export default command({
  usage: '[ID]',
  operands: [0, 1],
  about: 'Without an id, it is the change undone last, unless a new one has been made since.',
  flags: {
    force: toggle('Also redo files that were changed since; those versions go to the trash'),
    ...writingFlags,
  },
  examples: [['redo', 'Take back the last undo']],
  async run(call) {
    const { redo } = await import('../../changes/operations/undo.js');
    printUndoReport(call, await redo(call.task, call.operands[0], call.flags.force), 'Redid', 'redo');
  },
});
