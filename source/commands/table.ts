import type { Command } from './framework/command.js';

export const groups = ['Look', 'Change', 'Make', 'Set up'] as const;

export interface Row {
  name: string;
  group: (typeof groups)[number];
  summary: string;
  /** Each command's code loads only when it runs. */
  load: () => Promise<{ default: Command }>;
}

const row = (group: Row['group'], name: string, summary: string, load: Row['load']): Row => ({
  group,
  name,
  summary,
  load,
});

// prettier-ignore
export const commands = [
  row('Look', 'browse', 'Browse albums and photos, with pictures', () => import('./browse.js')),
  row('Look', 'tree', 'Print the album tree, newest first', () => import('./tree.js')),
  row('Look', 'list', 'List photos, oldest first', () => import('./list.js')),
  row('Look', 'search', 'Find albums and photos', () => import('./search.js')),
  row('Look', 'info', 'Tell all that is known of photos', () => import('./info.js')),
  row('Look', 'show', 'Print pictures in the terminal', () => import('./show.js')),
  row('Look', 'duplicates', 'Find identical photos', () => import('./duplicates.js')),

  row('Change', 'rotate', 'Turn or flip photos, without loss', () => import('./rotate.js')),
  row('Change', 'edit', 'Crop, resize and adjust photos', () => import('./edit.js')),
  row('Change', 'revert', 'Put edited photos back as they first were', () => import('./revert.js')),
  row('Change', 'set', 'Rate, tag, caption or date photos', () => import('./set.js')),
  row('Change', 'import', 'Bring in photos from a card, folder, archive, URL, camera or scanner', () => import('./import.js')),
  row('Change', 'create', 'Make an album', () => import('./create.js')),
  row('Change', 'rename', 'Rename an album or a photo', () => import('./rename.js')),
  row('Change', 'move', 'Move albums and photos', () => import('./move.js')),
  row('Change', 'copy', 'Copy albums and photos', () => import('./copy.js')),
  row('Change', 'delete', 'Move albums and photos to the trash', () => import('./delete.js')),
  row('Change', 'undo', 'Take back a change', () => import('./undo.js')),
  row('Change', 'redo', 'Make an undone change again', () => import('./redo.js')),
  row('Change', 'history', 'List the changes', () => import('./history.js')),
  row('Change', 'trash', 'List, restore from or empty the trash', () => import('./trash.js')),

  row('Make', 'thumbs', 'Make thumbnails', () => import('./thumbs.js')),
  row('Make', 'export', 'Make copies to send: in a folder, a zip or an encrypted archive', () => import('./export.js')),
  row('Make', 'gallery', 'Build a web gallery', () => import('./gallery.js')),
  row('Make', 'serve', 'Show the library in a web browser, live', () => import('./serve.js')),
  row('Make', 'print', 'Lay out prints, as a PDF or on a printer', () => import('./print.js')),
  row('Make', 'disc', 'Make a disc image, or burn a disc', () => import('./disc.js')),

  row('Set up', 'config', 'Show or change settings', () => import('./config.js')),
  row('Set up', 'cache', 'Show or clear the cache', () => import('./cache.js')),
  row('Set up', 'completion', 'Print a completion script for a shell', () => import('./completion.js')),
];
