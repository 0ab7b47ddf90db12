import prettyBytes from 'pretty-bytes';
import { differencesAmong } from '../../library/duplicates/differences.js';
import { findDuplicates } from '../../library/duplicates/find.js';
import { counted, printable } from '../../system/text/text.js';
import { command } from '../framework/command.js';
import { changingFlags, toggle } from '../framework/flags.js';
import { selectionFor } from '../framework/operands.js';
import { printReport } from '../output/report.js';

export default command({
  usage: '[PATH...]',
  operands: [0, Infinity],
  about:
    'Photos are identical when their files have the same bytes. Their companions and labels may differ, and that is shown.',
  flags: {
    merge: toggle(
      "Keep the first of each group, with all the group's companions, tags and captions and its best rating",
    ),
    ...changingFlags,
  },
  examples: [
    ['duplicates ~/Pictures', 'Each group, and the space that it wastes'],
    ['duplicates ~/Pictures --merge', 'Keep one of each, and move the rest to the trash'],
  ],
  async run(call) {
    const { flags, task, output } = call;
    const { photos, base } = await selectionFor(call, 'reads');
    const found = await findDuplicates(photos, task);
    if (found.length === 0 && photos.length > 0 && !flags.json)
      output.note(`No duplicates among ${counted(photos.length, 'photo')}.`);
    if (flags.merge) {
      const { mergeDuplicates } = await import('../../changes/merge/duplicates.js');
      return printReport(call, await mergeDuplicates(found, base, task), {
        did: 'Merged',
        would: 'merge',
        what: 'duplicate',
        skippedLabel: 'Kept',
      });
    }

    const groups = found.map(({ photos: same, bytes, wasted }) => {
      const differences = differencesAmong(same);
      return {
        paths: same.map(({ path }) => output.path(path)),
        bytes,
        wasted,
        differences: differences.flat().length > 0 ? differences : undefined,
      };
    });
    const wasted = groups.reduce((sum, group) => sum + group.wasted, 0);
    if (flags.json) return output.json({ groups, wasted });
    if (groups.length === 0) return;
    output.lines([
      ...groups.flatMap(({ paths, bytes, differences }) => [
        output.style.bold(`${paths.length} copies, ${prettyBytes(bytes)} each`),
        ...paths.map((path, at) => {
          const own = differences?.[at]?.join(', ');
          return `  ${printable(path)}${own ? output.style.yellow(`  (${printable(own)})`) : ''}`;
        }),
        '',
      ]),
      `${counted(groups.length, 'group')}; the spare copies take ${prettyBytes(wasted)}.`,
    ]);
    output.note("Add --merge to keep the first of each group, with all the group's companions and labels.");
  },
});
