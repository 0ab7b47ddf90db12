// Ink takes time in proportion to the area that it lays out. So the screen is made of small panes, each laid out
// alone and only when what it holds changes: a cursor move costs two rows or two tiles, at any size of window.
import chalk from 'chalk';
import { renderToString } from 'ink';
import { createElement } from 'react';
import { type Cell, cellsOf } from '../../../terminal/drawing/cells.js';
import type { Layer } from '../../../terminal/drawing/frames.js';
import type { PaneProps } from './components.js';
import { expandAll, keyOf } from './expand.js';
import { Column, RoomContext, ThemeContext } from './ink.js';
import { type ThemeName, themes } from './theme.js';

// Standard output may be a pipe while we draw on the terminal, so chalk can't be left to guess.
chalk.level = 2;

const keptPanes = 600;
/** The longest unused first. */
const laidOut = new Map<string, Cell[][]>();

export function layerOf({ area, middle, children }: PaneProps, theme: ThemeName): Layer {
  const { columns, rows } = area;
  const content = createElement(Column, { middle }, ...expandAll(children));
  const key = `${theme} ${columns} ${rows} ${keyOf(content)}`;
  const lines =
    laidOut.get(key) ??
    cellsOf(
      renderToString(
        <ThemeContext value={themes[theme]}>
          <RoomContext value={area}>{content}</RoomContext>
        </ThemeContext>,
        { columns },
      ),
    );
  laidOut.delete(key);
  laidOut.set(key, lines);
  const [oldest] = laidOut.keys();
  if (oldest && laidOut.size > keptPanes) laidOut.delete(oldest);
  return { area, lines };
}
