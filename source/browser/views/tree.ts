import { grouped } from '../../system/text/text.js';
import type { Area } from '../../terminal/geometry.js';
import type { Row, State } from '../state/state.js';
import { Line, type LineProps } from './components.js';
import { type Pane, pane } from './panes.js';

function lineOf(state: State, { album, depth }: Row, columns: number): LineProps {
  const isCursor = album.path === state.album && !state.results;
  const isSelected = state.selected.has(album.path);
  const marker = album.albums.length === 0 ? ' ' : state.unfolded.has(album.path) ? '▾' : '▸';
  const indent = ' '.repeat(Math.min(Math.max(0, depth - 1) * 2, Math.floor(columns / 4)));
  const date = `${album.guessed ? '~' : ' '}${album.date?.slice(0, 10) ?? ''}`.padEnd(11);
  const count = grouped(album.photos).padStart(grouped(state.tree?.photos ?? 0).length);
  return {
    left: [
      [isSelected ? '✓' : ' ', 'selected'],
      [depth === 0 ? '' : `${indent}${marker} `, 'muted'],
      [album.name, isSelected ? 'selected' : depth === 0 ? 'strong' : album.photos === 0 ? 'muted' : 'plain'],
    ],
    right: [[`${columns >= 30 ? date : ''} ${count} `, 'muted']],
    tone: isCursor ? (state.view === 'tree' ? 'cursor' : 'resting') : undefined,
  };
}

export const treePanes = (state: State, area: Area): Pane[] =>
  state.rows
    .slice(state.treeTop, state.treeTop + area.rows)
    .map((row, down) =>
      pane(Line, { ...area, top: area.top + down, rows: 1 }, lineOf(state, row, area.columns)),
    );
