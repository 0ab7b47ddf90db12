import prettyBytes from 'pretty-bytes';
import { findDuplicates } from '../library/duplicates.js';
import { counted, printable } from '../system/text.js';
import { command } from './framework/command.js';
import { selectingFlags } from './framework/flags.js';
import { selectionFor } from './framework/operands.js';

export default command({
  usage: '[PATH...]',
  operands: [0, Infinity],
  about: 'Photos are identical when their files have the same bytes. Nothing is deleted.',
  flags: selectingFlags,
  examples: [
    ['duplicates ~/Pictures', 'Each group, and the space that it wastes'],
    ["duplicates --json | jq -r '.groups[].paths[1:][]' | tintype delete --files-from -", 'Keep one of each'],
  ],
  async run(call) {
    const { flags, task, output } = call;
    const { photos } = await selectionFor(call, 'reads');
    const groups = (await findDuplicates(photos, task)).map(({ photos: same, bytes, wasted }) => ({
      paths: same.map(({ path }) => output.path(path)),
      bytes,
      wasted,
    }));
    const wasted = groups.reduce((sum, group) => sum + group.wasted, 0);
    if (flags.json) return output.json({ groups, wasted });
    output.lines(
      groups.flatMap(({ paths, bytes }) => [
        output.style.bold(`${paths.length} copies, ${prettyBytes(bytes)} each`),
        ...paths.map((path) => `  ${printable(path)}`),
        '',
      ]),
    );
    if (groups.length > 0)
      output.lines([`${counted(groups.length, 'group')}; the spare copies take ${prettyBytes(wasted)}.`]);
    else if (photos.length > 0) output.note(`No duplicates among ${counted(photos.length, 'photo')}.`);
  },
});
