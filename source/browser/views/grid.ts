import { basename } from 'node:path';
import { splitExtension } from '../../system/files/names.js';
import { grouped } from '../../system/text/text.js';
import type { Area } from '../../terminal/geometry.js';
import type { Keymap } from '../actions/keymap.js';
import { currentAlbum, isLoading, problemOf } from '../state/current.js';
import { type Grid, insideFrame, tileArea } from '../state/layout.js';
import type { State, Tile } from '../state/state.js';
import { Frame, Line } from './components.js';
import { notice } from './notice.js';
import { type Pane, pane } from './panes.js';
import { type Piece, dotted } from './pieces.js';
import { badgeOf, capitalised, dimensionsOf, spanOfDates, takenOf } from './wording.js';

function marksOf(tile: Tile): Piece[] {
  if (tile.kind === 'broken') return [];
  if (tile.kind === 'album') return [[` ${grouped(tile.album.photos)}`, 'muted']];
  const badge = dotted(tile.note, badgeOf(tile.photo));
  const rating = tile.photo.rating ?? 0;
  return [
    [badge && ` ${badge}`, 'muted'],
    [rating > 0 ? ` ★${rating}` : '', 'star'],
  ];
}

function nameOf(state: State, tile: Tile, short: boolean, isCursor: boolean): Piece[] {
  const name = basename(tile.path);
  const text =
    tile.kind === 'album' ? `${name}/` : short && tile.kind === 'photo' ? splitExtension(name)[0] : name;
  if (state.selected.has(tile.path)) return [[`✓ ${text}`, 'selected']];
  if (state.clipboard?.verb === 'move' && state.clipboard.tiles.has(tile.path))
    return [[`(${text})`, 'muted']];
  return [[text, isCursor ? 'key' : tile.kind === 'album' ? 'strong' : 'plain']];
}

function listRow(state: State, tile: Tile, area: Area, isCursor: boolean): Pane[] {
  const facts =
    tile.kind === 'photo'
      ? `${(dimensionsOf(tile.photo) ?? '').padStart(11)}  ${takenOf(tile.photo).padEnd(16)}`
      : tile.kind === 'album'
        ? (spanOfDates(tile.album) ?? '')
        : tile.problem.cause;
  const right: Piece[] = area.columns > 44 ? [[` ${facts} `, tile.kind === 'broken' ? 'bad' : 'muted']] : [];
  const left: Piece[] = [[' '], ...nameOf(state, tile, false, false), ...marksOf(tile)];
  return [pane(Line, area, { left, right, tone: isCursor ? 'cursor' : undefined })];
}

function tilePanes(state: State, tile: Tile, area: Area, isCursor: boolean): Pane[] {
  const problem = problemOf(state, tile);
  const isEmptyAlbum = tile.kind === 'album' && tile.album.photos === 0;
  const isSelected = state.selected.has(tile.path);
  const [name, marks] = [nameOf(state, tile, true, isCursor), marksOf(tile)];
  const border =
    isCursor || isSelected || problem || isEmptyAlbum
      ? pane(Frame, area, {
          weight: isCursor ? 'heavy' : 'thin',
          tone: isCursor ? 'accent' : isSelected ? 'selected' : 'muted',
          caption: [...name, [' ']],
          captionEnd: marks,
        })
      : pane(
          Line,
          { ...insideFrame(area), top: area.top + area.rows - 1, rows: 1 },
          { left: name, right: marks },
        );
  if (problem) return [border, notice(insideFrame(area), [[capitalised(problem.cause), 'bad']])];
  return isEmptyAlbum ? [border, notice(insideFrame(area), [['No photos', 'muted']])] : [border];
}

function whyEmpty(state: State, keymap: Keymap): Piece[] {
  if (state.results) {
    return [
      [
        state.results.kind === 'search' && !state.results.query ? 'Type to search' : 'Nothing matches',
        'muted',
      ],
    ];
  }
  if (isLoading(state)) return [[state.tree ? '' : 'Reading the library…', 'muted']];
  const isLibrary = currentAlbum(state) === state.tree;
  return [
    [isLibrary ? 'There are no photos in this folder' : 'This album is empty', 'strong'],
    [''],
    [state.readOnly ? '' : `Press ${keymap.keyOf('import')} to import some,`, 'muted'],
    [state.readOnly ? '' : 'or copy them in and they will appear.', 'muted'],
    [isLibrary ? 'For another folder: tintype PATH' : '', 'muted'],
  ];
}

export function gridPanes(state: State, grid: Grid, keymap: Keymap): Pane[] {
  if (state.tiles.length === 0) return [notice(grid.area, whyEmpty(state, keymap))];
  const first = state.gridTop * grid.across;
  return state.tiles.slice(first, first + grid.across * grid.down).flatMap((tile, place) => {
    const isCursor = state.view === 'grid' && first + place === state.cursor;
    return (grid.listed ? listRow : tilePanes)(state, tile, tileArea(grid, place), isCursor);
  });
}
