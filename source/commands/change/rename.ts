import { basename } from 'node:path';
import { printable } from '../../system/text/text.js';
import { command } from '../framework/command.js';
import { writingFlags } from '../framework/flags.js';
import { printReport } from '../output/report.js';

export default command({
  usage: 'PATH NAME',
  operands: [2, 2],
  about: "A photo's companions and thumbnails get the new name too. A name that is taken is refused.",
  flags: writingFlags,
  examples: [
    ['rename 2024/2024-08-14 Iceland', 'Name an album'],
    ['rename DSC_0412.JPG puffin', 'Name a photo; its files keep their extensions'],
  ],
  async run(call) {
    const [path = '', name = ''] = call.operands;
    const { renamePath } = await import('../../changes/operations/rename.js');
    printReport(call, await renamePath(call.output.locate(path), name, call.task), {
      did: 'Renamed',
      would: 'rename',
      what: ([file]) => printable(`${basename(file?.path ?? '')} to ${basename(file?.outputs[0] ?? '')}`),
    });
  },
});
