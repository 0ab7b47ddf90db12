import { history } from '../changes/journal/history.js';
import { tableLines } from '../system/columns.js';
import { printable } from '../system/text.js';
import { command } from './framework/command.js';
import { toTheMinute } from './views/time.js';

export default command({
  usage: '',
  operands: [0, 0],
  about: 'The newest is first. Changes made by key and by command are listed alike.',
  flags: {},
  examples: [['history', 'Find the id of a change, for undo']],
  run({ flags, output }) {
    const changes = history().map(({ id, time, title, state }) => ({ id, time, title, state }));
    if (flags.json) return output.json(changes);
    if (changes.length === 0) return output.note('No changes have been made.');
    const rows = changes.map(({ id, time, title, state }) => [
      id,
      toTheMinute(time),
      printable(title) + (state === 'done' ? '' : output.style.dim(` (${state})`)),
    ]);
    output.lines(tableLines(rows, [0]));
  },
});
