// Where a photo's thumbnails lie.
import { basename, dirname, join } from 'node:path';
import { type Format, formatOfName } from '../../metadata/formats.js';
import { usualExtension } from '../../pictures/output-formats.js';
import { listNames, unlessMissing } from '../../system/files/files.js';
import type { Rules } from '../scan/skip.js';

/** The album that the photos in a folder belong to. */
export const albumOf = (folder: string, rules: Rules): string =>
  basename(folder) === rules.imagesFolder ? albumOf(dirname(folder), rules) : folder;

export const thumbnailsFolderOf = (folder: string, rules: Rules): string =>
  join(albumOf(folder, rules), rules.thumbnailsFolder);

/** `a.jpg` gives `a.jpg`, and `a.png` gives `a.png.jpg`. */
export const thumbnailName = (name: string, format: Format): string =>
  formatOfName(name) === format ? name : name + usualExtension(format);

/** The first size lies in the folder itself, which is `''` here, and each further one in a folder such as `320x240`. */
export const sizeFoldersIn = (folder: string): string[] => {
  const names = unlessMissing(() => listNames(folder));
  return names ? ['', ...names.filter((name) => /^\d+x\d+$/.test(name))] : [];
};
