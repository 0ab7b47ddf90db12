import { layouts, papers, printSizes } from '../../sharing/print/sizes.js';
import { oneOf, someText, wholeNumber } from '../../system/settings/values.js';
import { counted, printable } from '../../system/text/text.js';
import { command, required } from '../framework/command.js';
import { changingFlags, choice, forceFlag, pathFlag, valued } from '../framework/flags.js';
import { selectionFor } from '../framework/operands.js';
import { printSharingReport, printablePath } from '../output/sharing-report.js';

export default command({
  usage: 'PATH... (--out FILE.pdf | --printer NAME)',
  operands: [0, Infinity],
  about: 'A photo is never stretched or cropped: it covers the size, and marks show where to cut.',
  flags: {
    out: pathFlag('FILE.pdf', 'Save a PDF'),
    printer: valued('NAME', someText, 'Send it to a printer through lp'),
    size: choice(oneOf(...printSizes), "In inches (4x6), the photo's own size, or the whole page"),
    layout: choice(
      oneOf(...layouts),
      'Upright and captioned (the default), the most on a sheet, or a contact sheet',
    ),
    paper: choice(oneOf(...papers), 'The paper; by default the usual one where you are'),
    dpi: valued('N', wholeNumber(36, 2400), 'Pixels to the inch (300)'),
    ...forceFlag,
    ...changingFlags,
  },
  examples: [
    ['print Iceland --where rating:5 --size 5x7 --out best.pdf', 'The best of a trip, with captions'],
    ['print DSC_04*.JPG --layout max --printer Office', 'As many 4×6 prints as fit on each sheet'],
    ['print Iceland --layout contact --out contact.pdf', 'A contact sheet'],
  ],
  async run(call) {
    const { flags, task } = call;
    const destination = required(call, '--out FILE.pdf or --printer NAME', flags.out ?? flags.printer);
    const [selection, { printPhotos }] = await Promise.all([
      selectionFor(call, 'changes'),
      import('../../sharing/print/print.js'),
    ]);
    const { pages, job, ...report } = await printPhotos(selection, flags, task);
    printSharingReport(call, report, {
      ...(flags.out ? { did: 'Saved', would: 'save' } : { did: 'Sent', would: 'send' }),
      where: `on ${counted(pages, 'page')} to ${printablePath(call, destination)}${job ? `, as job ${printable(job)}` : ''}`,
    });
  },
});
