import { command, misuse } from '../framework/command.js';
import { selectingFlags, toggle } from '../framework/flags.js';
import { selectionFor } from '../framework/operands.js';
import { longLines, photoJson } from '../output/photo-list.js';

export default command({
  usage: '[PATH...]',
  operands: [0, Infinity],
  about: 'A photo with companions is listed once, by its ordinary picture.',
  flags: {
    long: toggle('Add the date, format, size and rating', 'l'),
    print0: toggle('End each path with NUL, for xargs -0 and --files-from', '0'),
    ...selectingFlags,
  },
  examples: [
    ['list Iceland --long', 'An album, with dates and sizes'],
    ['list --where is:undated', 'Photos whose date is a guess'],
  ],
  async run(call) {
    const { flags, output } = call;
    if (flags.print0 && (flags.long || flags.json))
      throw misuse('list', '--print0 prints paths alone, so it cannot go with --long or --json');
    const { photos } = await selectionFor(call, 'reads');
    if (flags.json) output.json(photos.map((photo) => photoJson(photo, output)));
    else if (flags.long) output.lines(longLines(photos, output));
    else
      output.paths(
        photos.map(({ path }) => path),
        flags.print0 ? '\0' : '\n',
      );
  },
});
