// Pictures among ordinary output, which scroll away with it.
import { isatty } from 'node:tty';
import type { Settings } from '../system/settings/table.js';
import { Conversation } from './connection/conversation.js';
import { type Device, openDevice, sizeOfDevice } from './connection/device.js';
import type { Answers } from './connection/probe.js';
import { lineOf } from './drawing/cells.js';
import { chooseDriver } from './drivers/choice.js';
import type { Driver, Graphic, Surface } from './drivers/driver.js';
import { drivers, surfaceOf } from './drivers/table.js';
import { inlineBlocks } from './drivers/text/inline-blocks.js';
import type { Span } from './geometry.js';

export interface InlineTerminal {
  driver: Driver | undefined;
  surface: Surface;
  size: Span;
}

/** Nearly every terminal answers at once. This is how long one that never will keeps a picture waiting. */
const patienceMilliseconds = (): number => (process.env['SSH_CONNECTION'] ? 1500 : 400);

async function probe(device: Device): Promise<Answers> {
  const conversation = new Conversation(device);
  const started = performance.now();
  conversation.on(
    'input',
    (input) => input.type === 'key' && input.name === 'ctrl-c' && process.kill(process.pid, 'SIGINT'),
  );
  conversation.link.send('\x1b7');
  conversation.ask();
  conversation.link.send('\x1b8\x1b[J');
  await conversation.until(
    () => conversation.answers.complete === true && !conversation.link.busy,
    patienceMilliseconds(),
  );
  // The terminal around tmux is a step further away, and may not be heard from at all.
  const further = Math.min(patienceMilliseconds(), 100 + 3 * (performance.now() - started));
  if (conversation.answers.tmux)
    await conversation.until(() => conversation.answers.sixelAroundTmux !== undefined, further);
  conversation.close();
  return conversation.answers;
}

/** Where standard output is not a terminal, there is nobody to ask. */
export async function inlineTerminal(wanted: Settings['graphics']): Promise<InlineTerminal> {
  const device = isatty(1) && wanted !== 'none' ? openDevice() : undefined;
  const answers = device ? await probe(device) : {};
  const size = device ? sizeOfDevice(device) : { columns: 80, rows: 24 };
  const name = chooseDriver(wanted, answers, process.env).driver;
  const surface = surfaceOf(answers, size);
  return { driver: (name === 'blocks' ? inlineBlocks : drivers[name])(surface), surface, size };
}

/** Prints a picture from the start of a line, and ends on the line below it. */
export function printed({ lines, rows, draw, memory }: Graphic): string {
  // Room is made first, since terminals differ in how a picture scrolls the screen and where it leaves the cursor.
  const text = lines
    ? lines()
        .map((line) => `${lineOf(line)}\n`)
        .join('')
    : `${'\n'.repeat(rows)}\x1b[${rows}A\x1b7${draw?.({ left: 0, top: 0 }).toString() ?? ''}\x1b8\x1b[${rows}B`;
  return (memory?.upload ?? '') + text;
}

/** Puts one frame of an animation in place of the last. */
export const reprinted = (last: Graphic, next: Graphic): string =>
  `\x1b[${last.rows}A${printed(next)}${last.memory?.release ?? ''}`;
