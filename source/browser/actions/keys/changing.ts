import { type Entry, browsing, group } from '../action.js';
import { caption, flip, rate, revert, rotate, setDate, tag } from '../alter.js';
import { mergeDuplicates } from '../duplicates.js';
import { exportTargets, makeThumbnails } from '../export.js';
import { redo, showHistory, undo } from '../history.js';
import { startImport } from '../import.js';
import { copy, cut, newAlbum, paste, remove, rename } from '../organise.js';
import { needsEditable, needsPartOfLibrary, needsPhotos, underCursor } from '../refusal.js';
import { emptyTrash, showTrash } from '../trash.js';

const onPhotos = (entry: Entry): Entry => ({ changes: true, refusal: needsPhotos, ...entry });
const onEntries = (entry: Entry): Entry => ({ changes: true, refusal: needsPartOfLibrary, ...entry });

const ratings = [0, 1, 2, 3, 4, 5].map((stars) =>
  onPhotos({
    name: `rate-${stars}`,
    keys: [String(stars)],
    help: stars === 0 ? 'Take the rating away' : `Rate ${'★'.repeat(stars)}`,
    hint: { grid: 'rate', viewer: 'rate' },
    spare: true,
    does: rate(stars),
  }),
);

export const changeKeys = group('Change', browsing, [
  onPhotos({
    name: 'rotate-right',
    keys: [']', '>'],
    help: 'Rotate clockwise, losing nothing',
    hint: { grid: 'rotate', viewer: 'rotate' },
    does: rotate(90),
  }),
  onPhotos({ name: 'rotate-left', keys: ['[', '<'], help: 'Rotate anticlockwise', does: rotate(270) }),
  onPhotos({ name: 'flip-horizontal', keys: [], help: 'Mirror left and right', does: flip('horizontal') }),
  onPhotos({ name: 'flip-vertical', keys: [], help: 'Mirror top and bottom', does: flip('vertical') }),
  ...ratings,
  onPhotos({ name: 'tag', keys: ['t'], help: 'Add or remove tags', does: tag }),
  onPhotos({ name: 'caption', keys: ['c'], help: 'Write a caption', does: caption }),
  onPhotos({ name: 'date', keys: ['D'], help: 'Set the date, or shift it for a wrong clock', does: setDate }),
  onPhotos({
    name: 'edit',
    keys: ['E'],
    help: 'Crop, straighten and adjust',
    hint: { viewer: 'edit' },
    spare: true,
    refusal: needsEditable,
    does: { type: 'openEditor' },
  }),
  onPhotos({
    name: 'revert',
    keys: [],
    help: 'Go back to the photo as it was before any edit',
    does: revert,
  }),
]);

export const organiseKeys = group('Organise', browsing, [
  onEntries({ name: 'copy', keys: ['y'], help: 'Copy', does: copy }),
  onEntries({ name: 'cut', keys: ['x'], help: 'Cut', does: cut }),
  { name: 'paste', keys: ['p'], help: 'Paste into this album', changes: true, does: paste },
  onEntries({
    name: 'rename',
    keys: ['r'],
    help: 'Rename',
    refusal: underCursor(needsPartOfLibrary),
    does: rename,
  }),
  {
    name: 'new-album',
    keys: ['a'],
    help: 'Make an album inside this one',
    changes: true,
    hint: { tree: 'new album' },
    spare: true,
    does: newAlbum,
  },
  onEntries({
    name: 'delete',
    keys: ['d', 'delete'],
    help: 'Move to the trash',
    hint: { grid: 'delete', viewer: 'delete' },
    spare: true,
    does: remove,
  }),
  {
    name: 'merge-duplicates',
    keys: ['M'],
    help: 'Keep one of each set of identical photos, with all their labels',
    changes: true,
    does: mergeDuplicates,
  },
  { name: 'undo', keys: ['u'], help: 'Undo the last change', changes: true, does: undo },
  { name: 'redo', keys: ['ctrl-r'], help: 'Redo', changes: true, does: redo },
  {
    name: 'history',
    keys: [],
    help: 'List the changes, and undo any of them',
    changes: true,
    does: showHistory,
  },
  { name: 'trash', keys: ['X'], help: 'List the trash, and put things back', changes: true, does: showTrash },
  { name: 'empty-trash', keys: [], help: 'Destroy what is in the trash', changes: true, does: emptyTrash },
]);

export const transferKeys = group('In and out', browsing, [
  {
    name: 'import',
    keys: ['I'],
    help: 'Import from a card, folder, archive, URL, camera or scanner',
    changes: true,
    hint: { tree: 'import' },
    does: startImport,
  },
  {
    name: 'import-ticked',
    keys: ['enter'],
    help: 'In an import, go on with the ticked photos',
    modes: ['import'],
    hint: { import: 'go on' },
    refusal: ({ selected }) => (selected.size > 0 ? undefined : 'No photo is ticked'),
    does: { type: 'setChosen', chosen: true },
  },
  onPhotos({
    name: 'export',
    keys: ['e'],
    help: 'Export: folder, e-mail, zip, gallery, serve, print, disc',
    hint: { tree: 'export', grid: 'export' },
    does: exportTargets,
  }),
  onPhotos({
    name: 'thumbnails',
    keys: ['T'],
    help: "Make thumbnails in each album's thumbnails folder",
    does: makeThumbnails,
  }),
]);
