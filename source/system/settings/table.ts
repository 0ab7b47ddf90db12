import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { expandHome } from '../files/folders.js';
import { type ValueType, byteCount, oneOf, pixelSize, wholeNumber } from './values.js';

interface Setting<T> {
  help: string;
  type: ValueType<T>;
  /** The default, as a person would type it. */
  initial: string;
}

const folderName: ValueType<string> = {
  expected: 'the name of a folder, without slashes',
  read: (text) => (/^[^/\\\0]+$/.test(text) && !/^\.+$/.test(text) ? text : undefined),
};

const optionalFolder: ValueType<string | null> = {
  expected: 'the path of a folder',
  read: (text) => (text ? resolve(expandHome(text)) : null),
};

function readJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined; // The caller says what was expected instead.
  }
}

const isWords = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((word) => typeof word === 'string');

const nameList: ValueType<string[]> = {
  expected: 'names separated by commas, such as "Exports, *.bak"',
  read(text) {
    const names = text.trim().startsWith('[') ? readJson(text) : text.split(',').map((name) => name.trim());
    return isWords(names) ? names.filter(Boolean) : undefined;
  },
};

const keyBindings: ValueType<Record<string, string[]>> = {
  expected: 'actions with their keys, such as {"rotate-right": ["R"]}',
  read(text) {
    const table = readJson(text);
    if (typeof table !== 'object' || table === null || Array.isArray(table)) return undefined;
    const entries = Object.entries(table).map(([action, keys]) => [action, [keys].flat()] as const);
    return entries.every(([, keys]) => isWords(keys)) ? Object.fromEntries<string[]>(entries) : undefined;
  },
};

const codePage: ValueType<string> = {
  expected: 'auto, or a code page such as windows-1252, windows-1250, latin2, macroman or shift_jis',
  read(typed) {
    const name = typed
      .trim()
      .toLowerCase()
      .replace(/^mac.?roman$/, 'macintosh')
      .replace(/^latin-/, 'latin');
    try {
      return name === 'auto' ? name : new TextDecoder(name).encoding;
    } catch {
      return undefined; // The caller says what was expected instead.
    }
  },
};

export const graphicsChoice = oneOf('auto', 'kitty', 'iterm2', 'sixel', 'blocks', 'none');
export const blocksChoice = oneOf('auto', 'half', 'eighths', 'sextants');
export const jobCount = wholeNumber(1, 256);
export const quality = wholeNumber(1, 100);

const jobsOrAuto: ValueType<number> = {
  expected: `auto, or ${jobCount.expected}`,
  read: (text) => (text === 'auto' ? availableParallelism() : jobCount.read(text)),
};

const setting = <T>(type: ValueType<T>, initial: string, help: string): Setting<T> => ({
  type,
  initial,
  help,
});

export const settingsTable = {
  library: setting(optionalFolder, '', 'The folder to show when no path is given'),
  imagesFolder: setting(folderName, 'images', 'Photos in a folder of this name belong to the album above it'),
  thumbnailsFolder: setting(
    folderName,
    'thumbnails',
    'Where thumbnails go in each album; never an album itself',
  ),
  skip: setting(nameList, '', 'More file and folder names to skip; * and ? are wildcards'),
  sidecarNames: setting(
    oneOf('darktable', 'lightroom'),
    'darktable',
    'How new sidecars are named: darktable for a.cr2.xmp, lightroom for a.xmp',
  ),
  codePage: setting(
    codePage,
    'auto',
    "Of old captions and tags that aren't UTF-8; auto guesses, and saves no guess",
  ),
  thumbnailSize: setting(pixelSize, '160x120', 'The size of thumbnails'),
  thumbnailQuality: setting(quality, '80', 'The quality of thumbnails, 1 to 100'),
  graphics: setting(graphicsChoice, 'auto', 'How pictures are drawn in the terminal'),
  blocks: setting(blocksChoice, 'auto', 'The shapes of pictures that are made of text'),
  jobs: setting(jobsOrAuto, 'auto', 'How many photos to work on at once; auto is one for each core'),
  cacheLimit: setting(byteCount, '1GB', 'The most disk space that previews may take'),
  keys: setting(keyBindings, '{}', "The browser's keys, by action"),
};

export type SettingName = keyof typeof settingsTable;
export type Settings = {
  [Name in SettingName]: (typeof settingsTable)[Name] extends Setting<infer T> ? T : never;
};
export const settingNames = Object.keys(settingsTable) as SettingName[];
