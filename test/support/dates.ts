import { knownPart } from '../../source/metadata/dates/wall-clock.js';
import { json } from './program.js';

/** `1985-07 folder`, or `2020-01-01T10:30:00+09:00 video`. */
export const dateOf = (photo) => `${knownPart(photo)}${photo.offset ?? ''} ${photo.dateSource}`;

/** Each photo's date, by its path. The words are for `list`. */
export const datesIn = async (folder, ...words) =>
  Object.fromEntries((await json(folder, 'list', ...words)).map((photo) => [photo.path, dateOf(photo)]));
