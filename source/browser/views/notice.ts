import { widthOf } from '../../system/text/columns.js';
import type { Area } from '../../terminal/geometry.js';
import { Lines } from './components.js';
import { type Pane, pane } from './panes.js';
import { type Piece, wrapped } from './pieces.js';

/** Sentences in the middle of an area, in place of pictures. */
export function notice(area: Area, sentences: readonly Piece[]): Pane {
  const lines = sentences.flatMap(([text, tone]) =>
    wrapped(text, Math.min(area.columns, 60)).map((line) => ({
      left: [
        [' '.repeat(Math.max(0, Math.floor((area.columns - widthOf(line)) / 2))) + line, tone],
      ] satisfies Piece[],
    })),
  );
  return pane(Lines, area, { lines, middle: true });
}
