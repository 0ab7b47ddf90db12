import { oneOf } from '../../system/settings/values.js';
import { command } from '../framework/command.js';
import { changingFlags, choice } from '../framework/flags.js';
import { selectionFor } from '../framework/operands.js';
import { printReport } from '../output/report.js';

export default command({
  usage: 'PATH...',
  operands: [0, Infinity],
  about:
    'The picture is never compressed again, and its date never moves. A RAW file is turned by its sidecar.',
  flags: {
    by: choice(oneOf('90', '180', '270', '-90'), 'Degrees clockwise (90)'),
    flip: choice(oneOf('horizontal', 'vertical'), 'Mirror it, after any turn'),
    ...changingFlags,
  },
  examples: [
    ['rotate DSC_0412.JPG', 'A quarter turn clockwise'],
    ['rotate Scans --by -90', 'A whole album, the other way'],
  ],
  async run(call) {
    const { by, flip } = call.flags;
    const selection = await selectionFor(call, 'changes');
    const { rotatePhotos } = await import('../../changes/operations/rotate.js');
    const report = await rotatePhotos(selection, { by: by && Number(by), flip }, call.task);
    printReport(
      call,
      report,
      flip && !by ? { did: 'Flipped', would: 'flip' } : { did: 'Rotated', would: 'rotate' },
    );
  },
});
