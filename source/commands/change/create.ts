import { command } from '../framework/command.js';
import { writingFlags } from '../framework/flags.js';
import { printReport } from '../output/report.js';

export default command({
  usage: 'DIR',
  operands: [1, 1],
  about: 'Any albums above it that are missing are made too.',
  flags: writingFlags,
  examples: [['create 2024/Iceland', 'A new album']],
  async run(call) {
    const { createAlbum } = await import('../../changes/operations/create.js');
    const report = await createAlbum(call.output.locate(call.operands[0] ?? ''), call.task);
    printReport(call, report, { did: 'Created', would: 'create', what: 'album' });
  },
});
