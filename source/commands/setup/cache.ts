import { rm } from 'node:fs/promises';
import prettyBytes from 'pretty-bytes';
import { memoryFolder } from '../../browser/last-visit.js';
import { trashSizesFolder } from '../../changes/trash/size.js';
import { indexBytes, removeIndex } from '../../library/index/store.js';
import { entriesIn, previewsFolder, totalBytes } from '../../pictures/previews/cache.js';
import { ownFolder } from '../../system/files/folders.js';
import { onDisk } from '../../system/files/names.js';
import { tableLines } from '../../system/text/columns.js';
import { counted, printable } from '../../system/text/text.js';
import { command } from '../framework/command.js';
import { toggle, writingFlags } from '../framework/flags.js';

export default command({
  usage: '',
  operands: [0, 0],
  about:
    'The cache holds previews, the index and where the browser was. All of it is made again when needed.',
  flags: { clear: toggle('Delete it all'), ...writingFlags },
  examples: [
    ['cache', 'Where it is, and how large'],
    ['config cacheLimit 5GB', 'Let it keep more previews'],
  ],
  async run({ flags, task, output }) {
    const entries = await entriesIn(previewsFolder());
    const previews = { files: entries.length, bytes: totalBytes(entries), limit: task.settings.cacheLimit };
    const index = { bytes: indexBytes() };
    const cleared = flags.clear && !task.dryRun;
    if (cleared) {
      removeIndex();
      for (const folder of [previewsFolder(), memoryFolder(), trashSizesFolder()])
        await rm(onDisk(folder), { recursive: true, force: true });
    }
    if (flags.json) output.json({ path: ownFolder('cache'), previews, index, cleared });
    else if (flags.clear)
      output.note(`${cleared ? 'Freed' : 'Would free'} ${prettyBytes(previews.bytes + index.bytes)}.`);
    else {
      const rows = [
        ['Folder', printable(ownFolder('cache'))],
        [
          'Previews',
          `${prettyBytes(previews.bytes)} of at most ${prettyBytes(previews.limit)}, in ${counted(previews.files, 'file')}`,
        ],
        ['Index', prettyBytes(index.bytes)],
      ];
      output.lines(tableLines(rows));
    }
  },
});
