import type { Size } from '../../system/settings/values.js';
import type { Cell } from '../drawing/cells.js';
import type { Span, Spot } from '../geometry.js';
import type { Needs } from '../known/table.js';

/** Three bytes a pixel: red, green, blue. */
export interface Pixels extends Size {
  data: Buffer;
}

/** For a protocol that stores a picture in the terminal, in one of its numbered slots, before showing it. */
export interface TerminalMemory {
  upload: (slot: number) => string;
  /** Empties the slot, and no other. */
  free: (slot: number) => string;
  /** Gives the slot up altogether. All other pictures that are off the screen may go with it. */
  close: (slot: number) => string;
  /** The terminal is known to hold it while it is off the screen. */
  lasting: boolean;
}

/**
 * A picture in the form that one protocol sends. It is made of text, or drawn over it, or can be either.
 * `slot` matters only to one that has a `memory`.
 */
export interface Graphic extends Span {
  /** On the screen, in pixels. */
  size: Size;
  /** About how much is sent to show it the first time. */
  bytes: number;
  /** The text that it is made of. */
  lines?: (slot: number) => Cell[][];
  /** Draws it at the cursor, which is at this spot. */
  draw?: (spot: Spot, slot: number) => string | Buffer;
  /** Takes it off the screen, where writing over it would not. The cursor is at this spot. */
  hide?: (spot: Spot, slot: number) => string;
  /** It must be wiped even when another of its size is drawn in its place. */
  lingers?: boolean;
  /** Must follow each row of text that is sent while it is shown. */
  afterRow?: string;
  memory?: TerminalMemory;
}

/** What a driver needs to know of the terminal. */
export interface Surface {
  cell: Size;
  /** The background is light. */
  light: boolean;
  tmux: boolean;
  sixelColours: number;
  needs: Needs;
}

export interface Driver {
  /** The screen pixels that one pixel of a photo takes at full zoom. */
  dot: Size;
  /** How many pixels a picture needs to fill a size on the screen. */
  resolution: (size: Size) => Size;
  /** How many pictures may be on the screen at once, where there is a limit. */
  mostPictures?: number;
  /** A quicker driver, for a picture that is rough anyway. */
  rough?: Driver;
  /** The terminal enlarges pictures itself, so a rough one can be sent small. */
  enlarges: boolean;
  /** `size` is in screen pixels. `thrifty` gives up some quality for fewer bytes. */
  encode: (pixels: Pixels, size: Size, thrifty: boolean) => Promise<Graphic>;
}

/** Makes a graphic's cells when they are first wanted, which for most pictures is never. */
export function lazily(make: (slot: number) => Cell[][]): (slot: number) => Cell[][] {
  let made: { slot: number; lines: Cell[][] } | undefined;
  return (slot) => (made?.slot === slot ? made : (made = { slot, lines: make(slot) })).lines;
}

/** The cells that a picture touches. */
export const spanOf = (size: Size, cell: Size): Span => ({
  columns: Math.ceil(size.width / cell.width),
  rows: Math.ceil(size.height / cell.height),
});

/** The cells that a picture is stretched to, where it can only fill whole ones. */
export const nearestSpan = (size: Size, cell: Size): Span => ({
  columns: Math.max(1, Math.round(size.width / cell.width)),
  rows: Math.max(1, Math.round(size.height / cell.height)),
});

export const pixelsIn = ({ columns, rows }: Span, cell: Size): Size => ({
  width: columns * cell.width,
  height: rows * cell.height,
});

/** How many square pixels a photo needs for a size on the screen. A driver's own need not be square. */
export function detailFor(size: Size, driver: Driver): Size {
  const { width, height } = driver.resolution(size);
  return { width, height: Math.max(height, Math.round((size.height * width) / size.width)) };
}

/** For a driver that sends the pixels of the screen. */
export const screenPixels: Pick<Driver, 'dot' | 'resolution'> = {
  dot: { width: 1, height: 1 },
  resolution: ({ width, height }) => ({
    width: Math.max(1, Math.round(width)),
    height: Math.max(1, Math.round(height)),
  }),
};
