// Ink takes time in proportion to the area that it lays out. So the screen is made of small panes, each laid out
// alone and only when its props change: a cursor move costs two rows or two tiles, at any size of window.
import chalk from 'chalk';
import { renderToString } from 'ink';
import type { ReactElement } from 'react';
import { type Cell, cellsOf } from '../../terminal/drawing/cells.js';
import type { Layer } from '../../terminal/drawing/frames.js';
import type { Area, Span } from '../../terminal/geometry.js';
import { ThemeContext } from './components.js';
import { type ThemeName, themes } from './theme.js';

// Standard output may be a pipe while we draw on the terminal, so chalk can't be left to guess.
chalk.level = 2;

export interface Pane {
  area: Area;
  /** Equal for panes that look the same. */
  key: string;
  element: () => ReactElement;
}

const componentNumbers = new Map<unknown, number>();

/** The props are plain data. The component is given the pane's size as well. */
export function pane<Props extends object>(
  Component: (props: Props & Span) => ReactElement,
  area: Area,
  props: NoInfer<Omit<Props, keyof Span>>,
): Pane {
  if (!componentNumbers.has(Component)) componentNumbers.set(Component, componentNumbers.size);
  const all = { ...props, columns: area.columns, rows: area.rows } as Props & Span;
  return {
    area,
    key: JSON.stringify([componentNumbers.get(Component), all]),
    element: () => <Component {...all} />,
  };
}

const keptPanes = 600;
const laidOut = new Map<string, Cell[][]>();

export function layerOf({ area, key, element }: Pane, theme: ThemeName): Layer {
  const name = theme + key;
  const lines =
    laidOut.get(name) ??
    cellsOf(
      renderToString(<ThemeContext value={themes[theme]}>{element()}</ThemeContext>, {
        columns: area.columns,
      }),
    );
  laidOut.delete(name);
  laidOut.set(name, lines);
  const [oldest] = laidOut.keys();
  if (oldest && laidOut.size > keptPanes) laidOut.delete(oldest);
  return { area, lines };
}
