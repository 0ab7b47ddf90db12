import { command } from '../framework/command.js';
import { changingFlags } from '../framework/flags.js';
import { selectionFor } from '../framework/operands.js';
import { printReport } from '../output/report.js';

export default command({
  usage: 'PATH...',
  operands: [0, Infinity],
  about: 'The edited version goes to the trash, so this too can be undone.',
  flags: changingFlags,
  examples: [['revert DSC_0412.JPG', 'Drop every edit of a photo']],
  async run(call) {
    const selection = await selectionFor(call, 'changes');
    const { revertPhotos } = await import('../../changes/operations/revert.js');
    printReport(call, await revertPhotos(selection, call.task), { did: 'Reverted', would: 'revert' });
  },
});
