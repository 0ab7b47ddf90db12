import { basename } from 'node:path';
import { isFolder, unlessRefused } from '../../system/files/files.js';
import type { Settings } from '../../system/settings/table.js';

/** The settings that decide what a folder holds. */
export type Rules = Pick<Settings, 'imagesFolder' | 'thumbnailsFolder' | 'skip'>;

/** What NAS boxes, sync tools, browsers and operating systems leave about, and tintype's own files. */
const litter = [
  ...[
    '@eaDir',
    '@tmp',
    '@Recycle',
    '@Recently-Snapshot',
    '@__thumb',
    '#recycle',
    '#snapshot',
    '_synosyncdata',
  ],
  ...['$RECYCLE.BIN', 'RECYCLER', 'System Volume Information', 'Thumbs.db', 'ehthumbs.db', 'desktop.ini'],
  ...['__MACOSX', 'Network Trash Folder', 'Temporary Items', 'Icon\r', 'lost+found', '*.lrdata'],
  '~syncthing~*',
  ...[
    '.DS_Store',
    '._*',
    '.AppleDouble',
    '.AppleDB',
    '.AppleDesktop',
    '.Spotlight-V100',
    '.fseventsd',
    '.localized',
  ],
  ...[
    '.TemporaryItems',
    '.Trashes',
    '.Trash',
    '.Trash-*',
    '.dtrash',
    '.directory',
    '.thumbnails',
    '.@__thumb',
  ],
  ...[
    '.stfolder',
    '.stversions',
    '.syncthing.*',
    '.snapshot',
    '.snapshots',
    '.zfs',
    '.nfs0*',
    '.tintype',
    '.tintype-*',
  ],
];

function patternFor(names: readonly string[]): RegExp {
  const each = names.map((name) =>
    name
      .normalize()
      .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
      .replace(/\*+/g, '.*')
      .replaceAll('?', '.'),
  );
  return new RegExp(`^(?:${each.join('|')})$`, 'is');
}

const litterPattern = patternFor(litter);

const unfinishedPattern = /\.(!sync|part|partial|crdownload|tmp)$/i;

/** What a backup or an import may leave out without a word. A folder called `Trip.part` may be full of photos. */
export const isLitter = (path: string): boolean =>
  litterPattern.test(basename(path)) ||
  (unfinishedPattern.test(basename(path)) && !unlessRefused(() => isFolder(path)));

/** Gives the test for the names that the `skip` setting holds. */
export function skipSettingFor(skip: Rules['skip']): (name: string) => boolean {
  const pattern = skip.length > 0 ? patternFor(skip) : undefined;
  return (name) => pattern?.test(name.normalize()) ?? false;
}

/** Gives the test for the names in a folder that are not part of the library. */
export function skipperFor({ thumbnailsFolder, skip }: Rules): (name: string) => boolean {
  const isSkipped = skipSettingFor(skip);
  return (name) =>
    name.startsWith('.') ||
    name === thumbnailsFolder ||
    litterPattern.test(name) ||
    unfinishedPattern.test(name) ||
    isSkipped(name);
}
