// Lines of text as plain data, fitted to their width before Ink sees them.
import { truncate, widthOf } from '../../../system/text/columns.js';
import { printable } from '../../../system/text/text.js';

/** What a piece of text is for. The theme says how that looks. */
export type Tone =
  | 'plain'
  | 'muted'
  | 'strong'
  | 'accent'
  | 'key'
  | 'cursor'
  | 'resting'
  | 'selected'
  | 'star'
  | 'good'
  | 'bad'
  | 'caret';

export type Piece = [text: string, tone?: Tone];

export const widthOfPieces = (pieces: readonly Piece[]): number =>
  pieces.reduce((sum, [text]) => sum + widthOf(printable(text)), 0);

function cutTo(pieces: readonly Piece[], width: number): Piece[] {
  let room = width;
  return pieces.flatMap(([text, tone]): Piece[] => {
    const safe = printable(text);
    const kept = truncate(safe, room);
    room = kept === safe ? room - widthOf(kept) : 0;
    return kept ? [[kept, tone]] : [];
  });
}

/**
 * A line of exactly this width, with `right` at its end. Where there is too little room, `left` gives way.
 * Every word on the screen passes through here, and so is made safe to print.
 */
export function fitted(
  left: readonly Piece[],
  right: readonly Piece[],
  width: number,
  filler: Piece = [' '],
): Piece[] {
  const end = cutTo(right, width);
  const start = cutTo(left, width - widthOfPieces(end));
  const gap = Math.max(0, width - widthOfPieces(start) - widthOfPieces(end));
  return [...start, [filler[0].repeat(gap), filler[1]], ...end];
}
