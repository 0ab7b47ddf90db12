import { counted } from '../../system/text/text.js';
import { command } from '../framework/command.js';
import { changingFlags } from '../framework/flags.js';
import { wholeSelectionFor } from '../framework/operands.js';
import { albumsAndPhotos, printReport } from '../output/report.js';

export default command({
  usage: 'PATH...',
  operands: [0, Infinity],
  about: 'Companions and thumbnails go too. Nothing is destroyed until the trash is emptied.',
  flags: changingFlags,
  examples: [
    ['delete DSC_0413.JPG', 'One photo, with its RAW file and sidecars'],
    ['delete Iceland --where rating:1', 'Cull an album'],
  ],
  async run(call) {
    const selection = await wholeSelectionFor(call);
    const { deleteSelection } = await import('../../changes/operations/delete.js');
    const companions = new Map(selection.photos.map(({ path, companions }) => [path, companions.length]));
    printReport(call, await deleteSelection(selection, call.task), {
      did: 'Moved',
      would: 'move',
      what(files) {
        const count = files.reduce((sum, { path }) => sum + (companions.get(path) ?? 0), 0);
        return (
          albumsAndPhotos(selection)(files) + (count > 0 ? `, with ${counted(count, 'companion')},` : '')
        );
      },
      where: 'to the trash',
    });
  },
});
