import { history } from '../../changes/journal/history.js';
import { changesOutOfReach } from '../../changes/operations/undo.js';
import { toTheMinute } from '../../metadata/dates/wall-clock.js';
import { tableLines } from '../../system/text/columns.js';
import { printable } from '../../system/text/text.js';
import { command } from '../framework/command.js';

export default command({
  usage: '',
  operands: [0, 0],
  about:
    'The newest is first. Changes made by key and by command are listed alike. One that cannot be undone as things stand is marked out of reach.',
  flags: {},
  examples: [['history', 'Find the id of a change, for undo']],
  run({ flags, output }) {
    const outOfReach = changesOutOfReach();
    const changes = history().map(({ id, time, title, state }) => ({
      id,
      time,
      title,
      state,
      outOfReach: outOfReach.get(id),
    }));
    if (flags.json) return output.json(changes);
    if (changes.length === 0) return output.note('No changes have been made.');
    const rows = changes.map(({ id, time, title, state, outOfReach: why }) => [
      id,
      toTheMinute(time),
      printable(title) +
        (state === 'done' ? '' : output.style.dim(` (${state})`)) +
        (why ? output.style.yellow(' (out of reach)') : ''),
    ]);
    output.lines(tableLines(rows, [0]));
    const [stuck] = outOfReach.keys();
    if (stuck) output.note(`To see what is in the way: tintype undo ${stuck} --dry-run`);
  },
});
