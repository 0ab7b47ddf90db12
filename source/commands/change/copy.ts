import { command, required } from '../framework/command.js';
import { changingFlags, intoFlag } from '../framework/flags.js';
import { wholeSelectionFor } from '../framework/operands.js';
import { albumsAndPhotos, into, printReport } from '../output/report.js';

export default command({
  usage: 'PATH... --into DIR',
  operands: [0, Infinity],
  about: 'Companions come too. Each copy is verified and keeps its time, and nothing is overwritten.',
  flags: { ...intoFlag, ...changingFlags },
  examples: [['copy 2024 --where rating:5 --into Favourites', 'Gather the best of a year']],
  async run(call) {
    const folder = required(call, '--into DIR', call.flags.into);
    const selection = await wholeSelectionFor(call);
    const { copyInto } = await import('../../changes/operations/move.js');
    printReport(call, await copyInto(selection, folder, call.task), {
      did: 'Copied',
      would: 'copy',
      what: albumsAndPhotos(selection),
      where: into(call, folder),
    });
  },
});
