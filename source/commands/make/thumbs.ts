import { outputFormat, resizeMode } from '../../pictures/output-formats.js';
import { quality } from '../../system/settings/table.js';
import { pixelSize } from '../../system/settings/values.js';
import { counted } from '../../system/text/text.js';
import { command, misuse } from '../framework/command.js';
import { changingFlags, choice, pathFlag, repeated, toggle, valued } from '../framework/flags.js';
import { selectionFor } from '../framework/operands.js';
import { printReport } from '../output/report.js';

export default command({
  usage: 'PATH...',
  operands: [0, Infinity],
  about: "They go into each album's thumbnails folder, and only where one is missing or stale.",
  flags: {
    size: repeated('WxH', pixelSize, 'The size (160x120); each further one goes into a WxH folder'),
    mode: choice(resizeMode, 'Lie within the size (the default), be cropped to it, or be bordered to it'),
    format: choice(outputFormat, 'The file format (jpeg)'),
    quality: valued('1-100', quality, 'The quality (80)'),
    out: pathFlag('DIR', 'Mirror the album tree there, and write nothing into the albums'),
    force: toggle('Make all of them again; files that tintype did not write go to the trash'),
    noEmbedded: toggle("Never use the camera's own thumbnail"),
    prune: toggle('Remove those whose photo is gone'),
    previews: toggle("Fill the browser's cache instead"),
    ...changingFlags,
  },
  examples: [
    ['thumbs ~/Pictures', 'Thumbnails for every album'],
    ['thumbs Iceland --size 200x200 --size 800x800 --mode fill', 'Squares in two sizes'],
  ],
  async run(call) {
    const { flags, task } = call;
    if (flags.previews && (flags.size.length > 0 || flags.out || flags.mode || flags.format || flags.prune)) {
      throw misuse(
        'thumbs',
        '--previews writes only to the cache, so it takes no size, mode, format, --out or --prune',
      );
    }
    const selection = await selectionFor(call, 'changes');
    if (flags.previews) {
      const { fillPreviews } = await import('../../pictures/previews/fill-cache.js');
      const report = await fillPreviews(selection.photos, task);
      printReport(call, report, { did: 'Cached previews of', would: 'cache previews of' });
      return;
    }
    const { makeThumbnails } = await import('../../thumbnails/make.js');
    const report = await makeThumbnails(selection, { ...flags, sizes: flags.size }, task);
    printReport(call, report, {
      did: 'Made',
      would: 'make',
      what(files) {
        const pruned = files.filter(({ outputs }) => outputs.length === 0).length;
        const made = counted(files.flatMap(({ outputs }) => outputs).length, 'thumbnail');
        return pruned > 0 ? `${made} and ${task.dryRun ? 'remove' : 'removed'} ${pruned}` : made;
      },
    });
  },
});
