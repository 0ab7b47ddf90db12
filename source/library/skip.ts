import type { Settings } from '../system/settings-table.js';

/** The settings that decide what a folder holds. */
export type Rules = Pick<Settings, 'imagesFolder' | 'thumbnailsFolder' | 'skip'>;

/** What NAS boxes, sync tools, browsers and operating systems leave about, other than hidden entries. */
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
  ...['~syncthing~*', '*.!sync', '*.part', '*.partial', '*.crdownload', '*.tmp'],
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

/** Gives the test for the names in a folder that are not part of the library. */
export function skipperFor({ thumbnailsFolder, skip }: Rules): (name: string) => boolean {
  const extra = skip.length > 0 ? patternFor(skip) : undefined;
  return (name) =>
    name.startsWith('.') ||
    name === thumbnailsFolder ||
    litterPattern.test(name) ||
    (extra?.test(name.normalize()) ?? false);
}
