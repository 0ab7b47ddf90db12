import type { Size } from '../../system/settings/values.js';
import type { Cell } from '../drawing/cells.js';
import type { Span, Spot } from '../geometry.js';

/** Three bytes a pixel: red, green, blue. */
export interface Pixels extends Size {
  data: Buffer;
}

/** A picture in the form that one protocol sends. It is made of text, or drawn over it, or can be either. */
export interface Graphic extends Span {
  /** On the screen, in pixels. */
  size: Size;
  /** About how much is sent to show it the first time. */
  bytes: number;
  /** The text that it is made of. */
  lines?: () => Cell[][];
  /** Draws it at the cursor, which is at this spot. */
  draw?: (spot: Spot) => string | Buffer;
  /** Takes it off the screen, where writing over it would not. */
  hide?: (spot: Spot) => string;
  /** For a terminal that keeps pictures, to show them again. */
  memory?: { upload: string; release: string };
}

/** What a driver needs to know of the terminal. */
export interface Surface {
  cell: Size;
  /** The background is light. */
  light: boolean;
  tmux: boolean;
  sixelColours: number;
}

export interface Driver {
  /** The screen pixels that one pixel of a picture takes. */
  dot: Size;
  /** The terminal enlarges pictures itself, so a rough one can be sent small. */
  enlarges: boolean;
  /** `size` is in screen pixels. `thrifty` gives up some quality for fewer bytes. */
  encode: (pixels: Pixels, size: Size, thrifty: boolean) => Promise<Graphic>;
}

/** Makes a graphic's cells when they are first wanted, which for most pictures is never. */
export function lazily(make: () => Cell[][]): () => Cell[][] {
  let lines: Cell[][] | undefined;
  return () => (lines ??= make());
}

export const spanOf = (size: Size, cell: Size): Span => ({
  columns: Math.ceil(size.width / cell.width),
  rows: Math.ceil(size.height / cell.height),
});

/** How many pixels a picture needs to fill a size on the screen. */
export const resolutionOf = (size: Size, { dot }: Driver): Size => ({
  width: Math.max(1, Math.round(size.width / dot.width)),
  height: Math.max(1, Math.round(size.height / dot.height)),
});
