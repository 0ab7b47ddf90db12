// The first step of an import: where the photos are.
import { basename, join } from 'node:path';
import type { Origin } from '../../../changes/import/fetch.js';
import { isUrl } from '../../../system/download.js';
import { exists, isFolder, listSubfolders } from '../../../system/files/files.js';
import { wholeNumber } from '../../../system/settings/values.js';
import { choose, fillIn } from '../../core/dialogs/ask.js';
import type { Field, Option } from '../../core/dialogs/dialog.js';
import { pathField, typedPath, valueField } from '../../core/dialogs/fields.js';
import { lineWith } from '../../core/dialogs/typed-line.js';
import type { Store } from '../../core/store.js';

type Source = Option & { ask: (store: Store) => Promise<Origin | undefined> };

/** The volumes that have a camera's DCIM folder, where desktops mount them. */
export function cardsIn(mounts: readonly string[]): string[] {
  const below = (folder: string): string[] => {
    try {
      return listSubfolders(folder).map((name) => join(folder, name));
    } catch {
      return []; // Not on this system, or not ours to look into.
    }
  };
  return mounts
    .flatMap(below)
    .flatMap(below)
    .filter((path) => basename(path) === 'DCIM' && isFolder(path))
    .map((path) => join(path, '..'));
}

function usualMounts(): string[] {
  const user = process.env['USER'];
  return [...(user ? [`/media/${user}`, `/run/media/${user}`] : []), '/media', '/Volumes'];
}

async function askPath(store: Store): Promise<Origin | undefined> {
  const values = await fillIn(store, 'Import from a folder', 'look', {
    path: pathField('From', '', 'A folder, a photo, a zip file or a URL. Tab completes the name.', (text) =>
      isUrl(text.trim()) || exists(typedPath(text)) ? undefined : 'There is no such file or folder',
    ),
  });
  return values && (isUrl(values.path.trim()) ? values.path.trim() : typedPath(values.path));
}

const deviceField = (hint: string): Field => ({
  label: 'Device',
  line: lineWith(),
  hint,
  empty: 'the first found',
});

async function askCamera(store: Store): Promise<Origin | undefined> {
  const values = await fillIn(store, 'Import from a camera', 'read', {
    device: deviceField('A port or a model, as gphoto2 --auto-detect lists them.'),
  });
  return values && { from: 'camera', device: values.device.trim() || undefined };
}

async function askScanner(store: Store): Promise<Origin | undefined> {
  const resolution = wholeNumber(25, 9600);
  const values = await fillIn(store, 'Import from a scanner', 'scan', {
    device: deviceField('A name, as scanimage -L lists them.'),
    dpi: valueField('Resolution', resolution, 'In dots an inch.', '300'),
  });
  return (
    values && { from: 'scanner', device: values.device.trim() || undefined, dpi: resolution.read(values.dpi) }
  );
}

const always: Source[] = [
  { label: 'Folder', detail: 'Or a photo, an archive or a URL', ask: askPath },
  { label: 'Camera', detail: 'On a cable, through gphoto2', ask: askCamera },
  { label: 'Scanner', detail: 'One page, through scanimage', ask: askScanner },
];

export async function askOrigin(store: Store): Promise<Origin | undefined> {
  const cards = cardsIn(usualMounts()).map((path): Source => ({
    label: 'Card',
    detail: path,
    ask: () => Promise.resolve(path),
  }));
  return (await choose(store, 'Import: from where?', [...cards, ...always]))?.ask(store);
}
