import { find } from '../../library/selection.js';
import { command, misuse } from '../framework/command.js';
import { cachedFlags, selectingFlags, toggle } from '../framework/flags.js';
import { pathsNamed, sayIfEmpty } from '../framework/operands.js';
import { printLongLines, printPaths, printPhotosAsJson } from '../output/photo-list.js';

export default command({
  usage: '[PATH...]',
  operands: [0, Infinity],
  about: 'A photo with companions is listed once, by its ordinary picture.',
  flags: {
    long: toggle('Add the date, format, size and rating', 'l'),
    print0: toggle('End each path with NUL, for xargs -0 and --files-from', '0'),
    ...cachedFlags,
    ...selectingFlags,
  },
  examples: [
    ['list Iceland --long', 'An album, with dates and sizes'],
    ['list --where is:undated', 'Photos whose date is a guess'],
  ],
  async run(call) {
    const { flags, task } = call;
    if (flags.print0 && (flags.long || flags.json))
      throw misuse('list', '--print0 prints paths alone, so it cannot go with --long or --json');
    const found = await find(await pathsNamed(call, 'reads'), { ...task, cached: flags.cached }, flags.where);
    sayIfEmpty(call, found);
    if (flags.json) await printPhotosAsJson(call, found.photos);
    else if (flags.long) await printLongLines(call, found.photos);
    else await printPaths(call, found.photos, flags.print0 ? '\0' : '\n');
  },
});
