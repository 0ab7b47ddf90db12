import { command, required } from '../framework/command.js';
import { changingFlags, intoFlag } from '../framework/flags.js';
import { wholeSelectionFor } from '../framework/operands.js';
import { albumsAndPhotos, into, printReport } from '../output/report.js';

export default command({
  usage: 'PATH... --into DIR',
  operands: [0, Infinity],
  about:
    'Companions and thumbnails follow. Nothing is overwritten, and between drives a source goes only once its copy is verified.',
  flags: { ...intoFlag, ...changingFlags },
  examples: [
    ['move Iceland --into 2024', 'Put one album in another'],
    ['move Inbox --where date:2019 --into 2019', 'Only the photos that match'],
  ],
  async run(call) {
    const folder = required(call, '--into DIR', call.flags.into);
    const selection = await wholeSelectionFor(call);
    const { moveInto } = await import('../../changes/operations/move.js');
    const wording = {
      did: 'Moved',
      would: 'move',
      what: albumsAndPhotos(selection),
      where: into(call, folder),
    };
    printReport(call, await moveInto(selection, folder, call.task), wording);
  },
});
