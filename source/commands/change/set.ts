import { dateValue, shiftValue } from '../../metadata/dates/corrections.js';
import { anyText, someText, wholeNumber, type ValueType } from '../../system/settings/values.js';
import { quotedForShell } from '../../system/text/text.js';
import { command, misuse } from '../framework/command.js';
import { changingFlags, repeated, valued } from '../framework/flags.js';
import { selectionFor } from '../framework/operands.js';
import { printReport } from '../output/report.js';

const tagValue: ValueType<string> = {
  ...someText,
  doubt(text) {
    const parts = text
      .split(/[,;]/)
      .map((part) => part.trim())
      .filter(Boolean);
    const remedy = `For several, write ${parts.map((part) => `--tag ${quotedForShell(part)}`).join(' ')}`;
    return parts.length > 1 ? { cause: `"${text}" is one tag`, remedy } : undefined;
  },
};

export default command({
  usage: 'PATH...',
  operands: [0, Infinity],
  about: 'All goes into XMP sidecars, which other programs read. The photos themselves are not touched.',
  flags: {
    rating: valued('0-5', wholeNumber(0, 5), 'Stars; 0 for none'),
    caption: valued('TEXT', anyText, 'The caption; "" removes it'),
    tag: repeated('TAG', tagValue, 'Add a tag; may be repeated'),
    untag: repeated('TAG', someText, 'Remove a tag; may be repeated'),
    date: valued('DATE', dateValue, 'When it was taken: 1978, 1978-06-24, "1978-06-24 14:30"'),
    shift: valued('AMOUNT', shiftValue, 'Move the date, for a wrong clock: -2h30m, +1y, 3d'),
    ...changingFlags,
  },
  examples: [
    ['set DSC_0412.JPG --rating 5 --tag puffins', 'Rate and tag a photo'],
    ['set Iceland --where camera:nikon --shift -2h', "Mend one camera's clock"],
    ['set Scans/wedding --date 1956-06', 'Date some scans'],
  ],
  async run(call) {
    const { rating, caption, tag, untag, date, shift } = call.flags;
    if ((rating ?? caption ?? tag[0] ?? untag[0] ?? date ?? shift) === undefined)
      throw misuse('set', 'set needs --rating, --caption, --tag, --untag, --date or --shift');
    const selection = await selectionFor(call, 'changes');
    const { setMetadata } = await import('../../changes/operations/set.js');
    printReport(call, await setMetadata(selection, call.flags, call.task), {
      did: 'Updated',
      would: 'update',
    });
  },
});
