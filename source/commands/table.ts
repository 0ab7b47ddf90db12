import type { ListedCommand } from './framework/command.js';

export const groups = ['Look', 'Change', 'Make', 'Set up'] as const;

export interface CommandRow extends ListedCommand {
  group: (typeof groups)[number];
}

const row = (
  group: CommandRow['group'],
  name: string,
  summary: string,
  load: CommandRow['load'],
): CommandRow => ({
  group,
  name,
  summary,
  load,
});

// prettier-ignore
export const commands: CommandRow[] = [
  row('Look', 'browse', 'Browse albums and photos, with pictures', () => import('./look/browse.js')),
  row('Look', 'tree', 'Print the album tree, newest first', () => import('./look/tree.js')),
  row('Look', 'list', 'List photos, oldest first', () => import('./look/list.js')),
  row('Look', 'search', 'Find albums and photos', () => import('./look/search.js')),
  row('Look', 'info', 'Tell all that is known of photos', () => import('./look/info.js')),
  row('Look', 'show', 'Print pictures in the terminal', () => import('./look/show.js')),
  row('Look', 'duplicates', 'Find identical photos', () => import('./look/duplicates.js')),

  row('Change', 'rotate', 'Turn or flip photos, without loss', () => import('./change/rotate.js')),
  row('Change', 'edit', 'Crop, resize and adjust photos', () => import('./change/edit.js')),
  row('Change', 'revert', 'Put edited photos back as they first were', () => import('./change/revert.js')),
  row('Change', 'set', 'Rate, tag, caption or date photos', () => import('./change/set.js')),
  row('Change', 'import', 'Bring in photos from a card, folder, archive, URL, camera or scanner', () => import('./change/import.js')),
  row('Change', 'create', 'Make an album', () => import('./change/create.js')),
  row('Change', 'rename', 'Rename an album or a photo', () => import('./change/rename.js')),
  row('Change', 'move', 'Move albums and photos', () => import('./change/move.js')),
  row('Change', 'copy', 'Copy albums and photos', () => import('./change/copy.js')),
  row('Change', 'delete', 'Move albums and photos to the trash', () => import('./change/delete.js')),
  row('Change', 'undo', 'Take back a change', () => import('./change/undo.js')),
  row('Change', 'redo', 'Make an undone change again', () => import('./change/redo.js')),
  row('Change', 'history', 'List the changes', () => import('./change/history.js')),
  row('Change', 'trash', 'List, restore from or empty the trash', () => import('./change/trash.js')),

  row('Make', 'thumbs', 'Make thumbnails', () => import('./make/thumbs.js')),
  row('Make', 'export', 'Make copies to send: in a folder, a zip or an encrypted archive', () => import('./make/export.js')),
  row('Make', 'gallery', 'Build a web gallery', () => import('./make/gallery.js')),
  row('Make', 'serve', 'Show the library in a web browser, live', () => import('./make/serve.js')),
  row('Make', 'print', 'Lay out prints, as a PDF or on a printer', () => import('./make/print.js')),
  row('Make', 'disc', 'Make a disc image, or burn a disc', () => import('./make/disc.js')),

  row('Set up', 'config', 'Show or change settings', () => import('./setup/config.js')),
  row('Set up', 'doctor', 'Check the terminal and the optional programs', () => import('./setup/doctor/doctor.js')),
  row('Set up', 'cache', 'Show or clear the cache', () => import('./setup/cache.js')),
  row('Set up', 'completion', 'Print a completion script for a shell', async () => ({ default: (await import('./setup/completion.js')).completionOf(commands) })),
];
