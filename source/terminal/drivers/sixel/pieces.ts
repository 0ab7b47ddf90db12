// A picture that is more than a terminal takes at once goes as several, which meet at the edges of cells.
import type { Size } from '../../../system/settings/values.js';
import type { Needs } from '../../known/table.js';
import { type SixelPiece, encodePiece } from './encoding.js';
import type { Indexed } from './quantise.js';

export type SixelLimits = Pick<Needs, 'sixelSide' | 'sixelBytes' | 'mostPictures'>;

export const bandHeight = 6;

/** The fewest rows, in pixels, that are also whole bands. */
const stripeOf = ({ height }: Size): number =>
  height * ([1, 2, 3].find((rows) => (rows * height) % bandHeight === 0) ?? bandHeight);

export function largestPiece(cell: Size, { sixelSide }: SixelLimits): Size {
  const within = (step: number): number => Math.max(1, Math.floor(sixelSide / step)) * step;
  return { width: within(cell.width), height: within(stripeOf(cell)) };
}

function cutUp(whole: SixelPiece, step: Size): SixelPiece[] {
  const pieces = [];
  for (let down = 0; down < whole.height; down += step.height) {
    for (let across = 0; across < whole.width; across += step.width) {
      pieces.push({
        left: whole.left + across,
        top: whole.top + down,
        width: Math.min(step.width, whole.width - across),
        height: Math.min(step.height, whole.height - down),
      });
    }
  }
  return pieces;
}

const move = (cells: number, direction: string): string => (cells > 0 ? `\x1b[${cells}${direction}` : '');

/** Each draws its part of a picture that starts at the cursor, and leaves the cursor there. */
export function sixelPieces(picture: Indexed, cell: Size, limits: SixelLimits): string[] {
  const encode = (piece: SixelPiece): string[] => {
    const sequence = encodePiece(picture, piece);
    const stripes = Math.ceil(piece.height / stripeOf(cell));
    if (sequence.length > limits.sixelBytes && stripes > 1) {
      const height = Math.ceil(stripes / Math.ceil(sequence.length / limits.sixelBytes)) * stripeOf(cell);
      return cutUp(piece, { width: piece.width, height }).flatMap(encode);
    }
    return [
      `\x1b7${move(piece.left / cell.width, 'C')}${move(piece.top / cell.height, 'B')}${sequence}\x1b8`,
    ];
  };
  const whole = { left: 0, top: 0, width: picture.width, height: picture.height };
  return cutUp(whole, largestPiece(cell, limits)).flatMap(encode);
}
