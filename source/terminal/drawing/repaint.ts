import type { Spot } from '../geometry.js';
import { isSurelyNarrow } from '../speedups/string-width.js';
import { type Cell, blank, restyle, sameCell } from './cells.js';

export const moveTo = ({ left, top }: Spot): string => `\x1b[${top + 1};${left + 1}H`;

/**
 * A cell that lies under a picture. Nothing is written there while the same footprint stays; when it goes, the
 * cell is written afresh, which is what wipes a sixel or iTerm2 picture.
 */
export const coveredBy = (footprint: string): Cell => ({ ...blank, text: '\0', face: footprint });

/** A cell under a picture that replaces all that was there, so that nothing need be wiped first. */
export const overwritten = coveredBy('');

/** A cell under a picture that has gone, which is wiped whatever comes in its place. */
export const stale = coveredBy('stale');

const isCovered = (cell: Cell): boolean => cell.text === '\0';

/** Sextants and kitty's placeholders, which are sent only where they are one cell wide. */
const pictureText = /^[\u{1fb00}-\u{1fb3b}\u{10eeee}]/u;

/** The least that turns one screenful of cells into another. Cells about to be covered are left empty. */
export function repaint(before: readonly Cell[][], after: readonly Cell[][], afterRow = ''): string {
  let output = '';
  let pen = blank;
  after.forEach((row, top) => {
    const old = before[top] ?? [];
    const needs = (left: number): Cell | undefined => {
      const [was = blank, now] = [old[left], row[left]];
      if (!now || now === overwritten || sameCell(was, now)) return undefined;
      return isCovered(now) ? (sameCell(was, blank) ? undefined : blank) : now;
    };
    // tmux forgets every picture on a row where cells are erased.
    const mayErase = !row.some((cell) => isCovered(cell) && cell !== overwritten);
    const start = output.length;
    let cursor = -1;
    for (let left = 0; left < row.length; left++) {
      const cell = old[left] === row[left] ? undefined : needs(left);
      if (!cell?.text) continue;
      if (cursor !== left) output += cursor < 0 ? moveTo({ left, top }) : `\x1b[${left - cursor}C`;
      output += restyle(pen, cell);
      pen = cell;
      let empty = 0;
      while (mayErase && cell === blank && needs(left + empty) === blank) empty++;
      if (empty > 8) {
        output += `\x1b[${empty}X`;
        cursor = left;
        left += empty - 1;
      } else {
        output += cell.text;
        // Terminals disagree on the width of some characters, so the next is placed anew and the row can't shift.
        cursor = isSurelyNarrow(cell.text) || pictureText.test(cell.text) ? left + 1 : -1;
      }
    }
    if (output.length > start) output += afterRow;
  });
  return output + restyle(pen, blank);
}
