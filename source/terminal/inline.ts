// Pictures among ordinary output, which scroll away with it.
import { isatty } from 'node:tty';
import type { Settings } from '../system/settings/table.js';
import { type Heard, askOnce } from './connection/ask-once.js';
import { openDevice } from './connection/device.js';
import { lineOf } from './drawing/cells.js';
import { byTerminalImage } from './drivers/blocks/terminal-image.js';
import { type Choice, chooseDriver } from './drivers/choice.js';
import type { Driver, Graphic, Surface } from './drivers/driver.js';
import { surfaceOf } from './drivers/surface.js';
import { drivers } from './drivers/table.js';
import type { Span } from './geometry.js';

type Wanted = Pick<Settings, 'graphics' | 'blocks'>;

export interface InlineTerminal {
  choice: Choice;
  driver: Driver | undefined;
  surface: Surface;
  size: Span;
}

export function inlineTerminalFrom({ answers, size }: Heard, wanted: Wanted): InlineTerminal {
  const choice = chooseDriver(wanted.graphics, answers, process.env);
  const surface = surfaceOf(wanted.blocks, answers, size, process.env);
  const own = drivers[choice.driver](surface);
  const isHalf = choice.driver === 'blocks' && surface.needs.blocks === 'half';
  return { choice, driver: own && isHalf ? byTerminalImage(own) : own, surface, size };
}

/** Where standard output is not a terminal, there is nobody to ask. */
export async function inlineTerminal(wanted: Wanted): Promise<InlineTerminal> {
  const device = isatty(1) && wanted.graphics !== 'none' ? openDevice() : undefined;
  return inlineTerminalFrom(await askOnce(device), wanted);
}

const origin = { left: 0, top: 0 };
let slotsTaken = 0;

/** A place on the screen for a picture, or for the frames of an animation. */
export class InlinePicture {
  /** One frame stays up while the next is sent, so they take turns in two slots. */
  readonly #firstSlot = (slotsTaken += 2) - 2;
  #last: { graphic: Graphic; slot: number } | undefined;

  /** Prints from the start of a line, and ends on the line below. Each later frame takes the place of the last. */
  printed(graphic: Graphic): string {
    const { lines, rows, draw, memory } = graphic;
    const last = this.#last;
    const slot = this.#firstSlot + Number(last?.slot === this.#firstSlot);
    this.#last = { graphic, slot };
    const start = last ? `\x1b[${last.graphic.rows}A` : '';
    const wipe = last?.graphic.hide?.(origin, last.slot) ?? '';
    // Room is made first, since terminals differ in how a picture scrolls the screen and where it leaves the cursor.
    const text = lines
      ? lines(slot)
          .map((line) => `${lineOf(line)}\n`)
          .join('')
      : `${'\n'.repeat(rows)}\x1b[${rows}A\x1b7${wipe}${draw?.(origin, slot).toString() ?? ''}\x1b8\x1b[${rows}B`;
    return start + (memory?.upload(slot) ?? '') + text + (last?.graphic.memory?.free(last.slot) ?? '');
  }
}
