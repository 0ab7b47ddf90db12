import { widthOf } from '../../system/text/columns.js';
import { printable } from '../../system/text/text.js';
import type { Field } from '../state/dialog.js';
import { textOf } from '../state/line.js';
import type { Piece } from './pieces.js';

/** A field's value. A long one is scrolled so that the caret is in view. */
export function typedPieces(
  field: Pick<Field, 'line' | 'secret' | 'choices' | 'empty'>,
  width: number,
  focused: boolean,
): Piece[] {
  const { line, secret, choices, empty } = field;
  if (choices)
    return focused
      ? [
          ['◂ ', 'accent'],
          [textOf(line), 'strong'],
          [' ▸', 'accent'],
        ]
      : [[textOf(line)]];
  if (empty && !textOf(line))
    return [
      [focused ? ' ' : '', 'caret'],
      [empty, 'muted'],
    ];
  const letters = (text: string): string[] =>
    Array.from(printable(text), (letter) => (secret ? '•' : letter));
  const before = letters(line.before).slice(-Math.max(1, width));
  const after = letters(line.after);
  let cut = '';
  while (before.length > 0 && widthOf(cut + before.join('')) >= width) {
    before.shift();
    cut = '…';
  }
  if (!focused) return [[cut + before.join('') + after.join('')]];
  return [[cut + before.join('')], [after[0] ?? ' ', 'caret'], [after.slice(1).join('')]];
}
