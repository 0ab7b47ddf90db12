import { command } from '../framework/command.js';
import { toggle, writingFlags } from '../framework/flags.js';
import { printUndoReport } from '../output/undo-report.js';

export default command({
  usage: '[ID]',
  operands: [0, 1],
  about:
    'Every byte, name and time comes back. Files that the change created go to the trash, since by now they may be the only copy. A change that cannot be undone now is never passed over: name an earlier one by its id.',
  flags: {
    force: toggle('Also undo files that were changed since; those versions go to the trash'),
    ...writingFlags,
  },
  examples: [
    ['undo', 'The latest change'],
    ['undo 41', 'An earlier one, by its id in the history'],
  ],
  async run(call) {
    const { undo } = await import('../../changes/operations/undo.js');
    printUndoReport(call, await undo(call.operands[0], call.task, call.flags.force), 'Undid', 'undo');
  },
});
