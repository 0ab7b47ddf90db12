import { isatty } from 'node:tty';
import { explain } from '../../../system/errors.js';
import { askOnce } from '../../../terminal/connection/ask-once.js';
import { openDevice } from '../../../terminal/connection/device.js';
import type { Driver } from '../../../terminal/drivers/driver.js';
import { InlinePicture, type InlineTerminal, inlineTerminalFrom } from '../../../terminal/inline.js';
import { testCard, testCardShape } from '../../../terminal/test-card.js';
import { command } from '../../framework/command.js';
import { drawingFlags, drawingWanted } from '../../framework/flags.js';
import { findingsOf } from './findings.js';
import { captionLines, programLines, terminalLines } from './report.js';

const cardRows = 8;

async function printedCard(
  driver: Driver,
  { surface: { cell }, size: screen }: InlineTerminal,
): Promise<string> {
  const width = Math.min(cardRows * cell.height * testCardShape, screen.columns * cell.width);
  const size = { width, height: Math.round(width / testCardShape) };
  return new InlinePicture().printed(await driver.encode(testCard(driver.resolution(size)), size, false));
}

export default command({
  usage: '',
  operands: [0, 0],
  about:
    'It says what the terminal answered, how pictures will be drawn and how to get better ones, draws a test picture, and lists the optional programs.',
  flags: drawingFlags,
  examples: [
    ['doctor', 'Why pictures look as they do'],
    ['doctor --graphics sixel', 'Try another way to draw them'],
    ['doctor --json > report.json', 'What a bug report needs'],
  ],
  async run({ flags, task, output }) {
    // The terminal is asked even when the report goes to a file, but not behind the back of a script.
    const isAttended = [0, 1, 2].some(isatty) && process.env['TERM'] !== 'dumb';
    const device = isAttended ? openDevice() : undefined;
    const heard = await askOnce(device);
    const wanted = drawingWanted(flags, task.settings);
    const terminal = inlineTerminalFrom(heard, wanted);
    const findings = findingsOf(device && heard, terminal);
    if (flags.json) return output.json(findings);
    const look = { style: output.style, columns: Math.min(heard.size.columns, 110) };
    output.lines(terminalLines(findings, look));
    if (device && isatty(1) && terminal.driver) {
      try {
        process.stdout.write(`\n${await printedCard(terminal.driver, terminal)}`);
        output.lines(captionLines(findings, wanted.graphics !== 'auto', look));
      } catch (error) {
        task.fail({ cause: `the test picture could not be drawn: ${explain(error).cause}` });
      }
    }
    output.lines(programLines(findings, look));
  },
});
