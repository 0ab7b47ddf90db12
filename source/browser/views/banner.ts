import { dirname } from 'node:path';
import type { Area } from '../../terminal/geometry.js';
import { currentAlbum } from '../state/current.js';
import type { State } from '../state/state.js';
import { Line, Lines } from './components.js';
import { type Pane, pane } from './panes.js';
import { type Piece, dotted } from './pieces.js';
import { countsOf, spanOfDates, trailTo } from './wording.js';

/** What the grid is showing: an album's name, dates and counts beside its cover, or the title of some results. */
export function bannerPane(state: State, area: Area): Pane {
  const album = currentAlbum(state);
  if (state.results || !album)
    return pane(Line, area, { left: [[` ${state.results?.title ?? ''}`, 'strong']] });
  const name: Piece = [` ${album.name}`, 'strong'];
  if (area.rows < 3) {
    return pane(Line, area, { left: [name, [` · ${dotted(spanOfDates(album), countsOf(album))}`, 'muted']] });
  }
  const above = dirname(album.path);
  const isDeep = album.path !== state.root && above !== state.root;
  const lines: Piece[] = [
    [isDeep ? ` ${trailTo(above, state.root)} ›` : '', 'muted'],
    name,
    [` ${spanOfDates(album) ?? 'No dates'}`, 'accent'],
    [` ${countsOf(album)}`, 'muted'],
  ];
  return pane(Lines, area, { lines: lines.map((piece) => ({ left: [piece] })), middle: true });
}
