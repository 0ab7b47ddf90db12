// The kitty graphics protocol: https://sw.kovidgoyal.net/kitty/graphics-protocol/
import { throughTmux } from '../../connection/tmux.js';
import type { Graphic, TerminalMemory, Surface } from '../driver.js';

/** `q=2` keeps the terminal from answering. */
export function kittyCommand({ tmux }: Surface, keys: string, payload = ''): string {
  const sequence = `\x1b_G${keys},q=2${payload && `;${payload}`}\x1b\\`;
  return tmux ? throughTmux(sequence) : sequence;
}

/** Konsole reads an id from 2³¹ as 0, so the top byte stays below 128. */
const idCount = 240 * 127;
/** Ids are shared by every program in the window, so ours start at a random place. */
const firstSerial = Math.floor(Math.random() * idCount);

/**
 * A placeholder names its picture by a palette colour, which tmux leaves alone, and a mark for the top byte.
 * So ids have nothing in their middle bytes.
 */
export function idOf(slot: number): { id: number; colour: number; topByte: number } {
  const serial = (firstSerial + slot) % idCount;
  const colour = 16 + (serial % 240);
  const topByte = 1 + Math.floor(serial / 240);
  return { id: topByte * 2 ** 24 + colour, colour, topByte };
}

/** Sends a PNG in the pieces that the protocol demands. */
function upload(surface: Surface, keys: string, png: Buffer): string {
  const text = png.toString('base64');
  let output = '';
  for (let at = 0; at < text.length; at += 4096) {
    const more = `m=${at + 4096 < text.length ? 1 : 0}`;
    output += kittyCommand(surface, at === 0 ? `${keys},f=100,${more}` : more, text.slice(at, at + 4096));
  }
  return output;
}

export function kittyMemory(surface: Surface, keys: string, png: Buffer): TerminalMemory {
  const about = (slot: number, more: string, payload?: string): string =>
    kittyCommand(surface, `${more},i=${idOf(slot).id}`, payload);
  // The protocol's own way to free a picture frees every hidden one in kitty 0.26, and none in Konsole. Putting
  // a single pixel in its place works everywhere.
  const free = (slot: number): string => about(slot, 'a=d,d=i') + about(slot, 'a=t,f=24,s=1,v=1', 'AAAA');
  return {
    upload: (slot) => upload(surface, `${keys},i=${idOf(slot).id}`, png),
    free,
    close: (slot) => free(slot) + about(slot, 'a=d,d=I'),
    lasting: surface.needs.keepsPictures,
  };
}

export const base64Length = ({ length }: Buffer): number => Math.ceil(length / 3) * 4;

/** How to be rid of a sixel or iTerm2 picture, in the terminals where the usual ways fail. */
export const removalIn = (surface: Surface): Pick<Graphic, 'hide' | 'lingers'> => ({
  hide: surface.needs.textWipesPictures ? undefined : () => kittyCommand(surface, 'a=d,d=C'),
  lingers: !surface.needs.picturesReplace,
});
