import { dateValue, shiftValue } from '../../metadata/dates/corrections.js';
import { allColours, labelColours, rejected } from '../../metadata/facts/labels.js';
import { anyText, oneOf, someText, wholeNumber, type ValueType } from '../../system/settings/values.js';
import { listed, quotedForShell } from '../../system/text/text.js';
import { command, misuse } from '../framework/command.js';
import { changingFlags, choice, pathFlag, repeated, toggle, valued } from '../framework/flags.js';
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

/** Lightroom lets people name their own labels, and digiKam has more colours, so any text is kept. */
const labelValue: ValueType<string> = {
  expected: 'a colour',
  read(typed) {
    const text = typed.trim().toLowerCase();
    return text === 'none' ? '' : (allColours.find((colour) => colour === text) ?? typed.trim());
  },
  doubt: (text) =>
    ['', ...labelColours].includes(labelValue.read(text) ?? '')
      ? undefined
      : {
          cause: `darktable will show no label called "${text}"`,
          remedy: `It knows ${listed(labelColours)}`,
        },
};

export default command({
  usage: 'PATH...',
  operands: [0, Infinity],
  about: 'All goes into XMP sidecars, which other programs read. The photos themselves are not touched.',
  flags: {
    rating: valued(
      '0-5',
      { ...wholeNumber(0, 5), instead: (text) => (text === '-1' ? '--reject instead' : undefined) },
      'Stars; 0 for none',
    ),
    reject: toggle('Mark as rejected, which is rating -1; any --rating takes that back'),
    label: valued(
      'COLOUR',
      labelValue,
      `A colour label: ${labelColours.join(', ')}, or any text; "" removes it`,
    ),
    favourite: choice(oneOf('yes', 'no'), 'Whether it is a favourite'),
    title: valued('TEXT', anyText, 'The title; "" removes it'),
    caption: valued('TEXT', anyText, 'The caption; "" removes it'),
    tag: repeated('TAG', tagValue, "Add a tag, or one in a tree as 'Places|France'; may be repeated"),
    untag: repeated('TAG', someText, 'Remove a tag; may be repeated'),
    date: valued('DATE', dateValue, 'When it was taken: 1978, 1978-06-24, "1978-06-24 14:30"'),
    anchor: pathFlag('PHOTO', 'With --date: shift them all alike, so that this photo has that date'),
    shift: valued('AMOUNT', shiftValue, 'Move the date, for a wrong clock: -2h30m, +1y, 3d'),
    ...changingFlags,
  },
  examples: [
    ['set DSC_0412.JPG --rating 5 --tag puffins', 'Rate and tag a photo'],
    ['set Iceland --where camera:nikon --shift -2h', "Mend one camera's clock"],
    ['set Trip --date "2019-07-04 14:30" --anchor Trip/IMG_0001.JPG', 'Mend a clock that was reset'],
    ['set Scans/wedding --date 1956-06', 'Date some scans'],
  ],
  async run(call) {
    const { reject, favourite, ...flags } = call.flags;
    const { rating, title, caption, label, tag, untag, date, shift, anchor } = flags;
    if (anchor && (!date || shift)) throw misuse('set', '--anchor needs --date, and no --shift');
    if (reject && rating !== undefined) throw misuse('set', 'a photo has either --rating or --reject');
    if (
      !reject &&
      (rating ?? title ?? caption ?? label ?? favourite ?? tag[0] ?? untag[0] ?? date ?? shift) === undefined
    )
      throw misuse(
        'set',
        'set needs something to set, such as --rating, --title, --caption, --tag or --date',
      );
    const labelling = {
      ...flags,
      rating: reject ? rejected : rating,
      favourite: favourite && favourite === 'yes',
    };
    const selection = await selectionFor(call, 'changes');
    const { setMetadata } = await import('../../changes/operations/set.js');
    printReport(call, await setMetadata(selection, labelling, call.task), {
      did: 'Updated',
      would: 'update',
    });
  },
});
