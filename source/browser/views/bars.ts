// The lines above and below the panes.
import { basename, dirname } from 'node:path';
import prettyBytes from 'pretty-bytes';
import { cameraText } from '../../metadata/facts/describe.js';
import { counted, grouped } from '../../system/text/text.js';
import type { Keymap } from '../actions/keymap.js';
import { currentTile, problemOf } from '../state/current.js';
import type { Progress, State } from '../state/state.js';
import type { LineProps } from './components.js';
import { typedPieces } from './fields.js';
import { type Piece, dotted, hints, widthOfPieces } from './pieces.js';
import { countsOf, dimensionsOf, sentenceOf, shortPath, spanOfDates, takenOf, trailTo } from './wording.js';

const countOf = ({ done, total }: Progress): string =>
  total ? ` ${grouped(done)} of ${grouped(total)}` : done > 0 ? ` ${grouped(done)}` : '…';

export function header(state: State): LineProps {
  const tile = currentTile(state);
  const { clipboard, selected, scan, tree } = state;
  const badges: Piece[] = [
    [state.offline ? ' offline ' : '', 'bad'],
    [state.readOnly ? ' read-only ' : '', 'accent'],
    [clipboard ? ` ${grouped(clipboard.tiles.size)} to ${clipboard.verb} ` : '', 'accent'],
    [
      selected.size > 0
        ? ` ${grouped(selected.size)} ${state.results?.kind === 'import' ? 'ticked' : 'selected'} `
        : '',
      'selected',
    ],
  ];
  if (tile && (state.view === 'viewer' || state.view === 'editor')) {
    const zoom = state.zoom ? `${Math.round(state.zoom * 100)}%` : state.fillViewer && 'fill';
    const mode = state.editor
      ? state.editor.before
        ? 'before'
        : 'after'
      : dotted(state.slideshow && 'slideshow', zoom);
    const folder = state.results ? dirname(tile.path) : state.album;
    return {
      left: [
        [` ${state.results?.kind === 'import' ? basename(folder) : trailTo(folder, state.root)} › `, 'muted'],
        selected.has(tile.path) ? [`✓ ${basename(tile.path)}`, 'selected'] : [basename(tile.path), 'strong'],
      ],
      right: [...badges, [mode && ` ${mode} `, 'accent']],
    };
  }
  const summary = scan ? scan.stage + countOf(scan) : tree && state.size.columns >= 50 ? countsOf(tree) : '';
  const trash =
    state.trashBytes && state.size.columns >= 50 ? ` trash ${prettyBytes(state.trashBytes)} ` : '';
  return {
    left: [[` ${shortPath(state.root)}`, 'key']],
    right: [...badges, [trash, 'accent'], [` ${summary} `, 'muted']],
  };
}

function description(state: State): Piece[] {
  const tile = currentTile(state);
  if (!tile) return [];
  const problem = problemOf(state, tile);
  if (problem) return [[sentenceOf({ ...problem, path: tile.path }), 'bad']];
  const name =
    state.results && state.results.kind !== 'import' ? trailTo(tile.path, state.root) : basename(tile.path);
  if (tile.kind === 'album') {
    const unreadable = state.view === 'tree' && state.contents?.broken.length;
    const facts = dotted(spanOfDates(tile.album), countsOf(tile.album));
    return [
      [name],
      [`  ${facts}`, 'muted'],
      [unreadable ? `  ${counted(unreadable, 'unreadable file')}` : '', 'bad'],
    ];
  }
  if (tile.kind !== 'photo') return [];
  const { photo } = tile;
  const facts = [takenOf(photo), cameraText(photo), dimensionsOf(photo)].filter(Boolean).join('  ');
  return [
    [state.view === 'grid' ? `${name}  ` : ''],
    [tile.remark ? `has ${tile.remark}  ` : '', 'accent'],
    [facts, 'muted'],
    [photo.rating && photo.rating > 0 ? `  ${'★'.repeat(photo.rating)}` : '', 'star'],
    [photo.caption ? `  ${photo.caption}` : ''],
    [photo.tags.map((tag) => `  #${tag}`).join(''), 'accent'],
  ];
}

function progressBar(job: Progress): Piece[] {
  const length = 16;
  const filled = job.total ? Math.min(length, Math.round((job.done / job.total) * length)) : 0;
  return [
    [` ${job.stage}${countOf(job)} `],
    ['━'.repeat(filled), 'accent'],
    [job.total ? '─'.repeat(length - filled) : '', 'muted'],
    ['  '],
    ...hints([['ctrl-c', 'stop ']]),
  ];
}

export function status(state: State): LineProps {
  const { dialog, message, job, tiles } = state;
  if (dialog?.kind === 'prompt') {
    const label: Piece = [` ${dialog.field.label} `, 'key'];
    return {
      left: [label, ...typedPieces(dialog.field, state.size.columns - widthOfPieces([label]) - 1, true)],
    };
  }
  const position =
    state.view === 'tree' || tiles.length === 0
      ? ''
      : ` ${grouped(state.cursor + 1)}/${grouped(tiles.length)} `;
  return {
    left: [[' '], ...(message ? [[message.text, message.tone] satisfies Piece] : description(state))],
    right: job ? progressBar(job) : [[message ? '' : position, 'muted']],
  };
}

export function footer(state: State, keymap: Keymap): LineProps {
  const { dialog } = state;
  if (dialog?.kind === 'prompt' && dialog.fault) return { left: [[` ${dialog.fault}`, 'bad']] };
  if (dialog?.kind === 'prompt') {
    const keys = hints([
      ['enter', 'accept'],
      ['esc', 'cancel'],
    ]);
    return { left: [[' '], ...keys, [`   ${dialog.field.hint ?? ''}`, 'muted']] };
  }
  if (dialog) return { left: [] };
  const pairs = keymap.hints(state, (some) => widthOfPieces(hints(some)) < state.size.columns);
  return { left: [[' '], ...hints(pairs)] };
}
