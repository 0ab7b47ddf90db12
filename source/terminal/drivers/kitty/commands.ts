// The kitty graphics protocol: https://sw.kovidgoyal.net/kitty/graphics-protocol/
import { throughTmux } from '../../connection/tmux.js';
import type { Graphic, Surface } from '../driver.js';

/** `q=2` keeps the terminal from answering. */
export function kittyCommand({ tmux }: Surface, keys: string, payload = ''): string {
  const sequence = `\x1b_G${keys},q=2${payload && `;${payload}`}\x1b\\`;
  return tmux ? throughTmux(sequence) : sequence;
}

// Ids are shared by every program in the window, so ours start at a random place.
const idCount = 240 * 255;
let serial = Math.floor(Math.random() * idCount);

/**
 * A placeholder names its picture by a palette colour, which tmux leaves alone, and a mark for the top byte.
 * So ids have nothing in their middle bytes.
 */
export function nextId(): { id: number; colour: number; topByte: number } {
  serial = (serial + 1) % idCount;
  const colour = 16 + (serial % 240);
  const topByte = 1 + Math.floor(serial / 240);
  return { id: topByte * 2 ** 24 + colour, colour, topByte };
}

/** How to send a PNG, in the pieces that the protocol demands, and how to free it. */
export function kittyMemory(
  surface: Surface,
  id: number,
  keys: string,
  png: Buffer,
): NonNullable<Graphic['memory']> {
  const text = png.toString('base64');
  const pieces = [];
  for (let at = 0; at < text.length; at += 4096) {
    const more = `m=${at + 4096 < text.length ? 1 : 0}`;
    pieces.push(
      kittyCommand(surface, at === 0 ? `${keys},f=100,i=${id},${more}` : more, text.slice(at, at + 4096)),
    );
  }
  return { upload: pieces.join(''), release: kittyCommand(surface, `a=d,d=I,i=${id}`) };
}
