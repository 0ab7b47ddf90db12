// Paths, problems and times, in the words that the screen shows.
import { homedir } from 'node:os';
import { basename } from 'node:path';
import type { Problem } from '../../../system/errors.js';
import { isWithin } from '../../../system/files/files.js';
import { capitalised, counted, grouped } from '../../../system/text/text.js';
import type { Progress } from '../state.js';

/** Joins what is there with dots between. */
export const dotted = (...parts: (string | false | null | undefined)[]): string =>
  parts.filter(Boolean).join(' · ');

export const shortPath = (path: string): string =>
  homedir().length > 1 && isWithin(path, homedir()) ? `~${path.slice(homedir().length)}` : path;

export const sentenceOf = ({ path, cause, remedy }: Problem): string =>
  (path ? `${basename(path)}: ${cause}` : capitalised(cause)) + (remedy ? `. ${remedy}.` : '');

export const progressText = ({ doing, done, total }: Progress): string =>
  doing + (total ? ` ${grouped(done)} of ${grouped(total)}` : done > 0 ? ` ${grouped(done)}` : '…');

const timeUnits = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

export function timeAgo(time: string | number, now = Date.now()): string {
  const seconds = (now - new Date(time).getTime()) / 1000;
  const unit = timeUnits.find(([, length]) => seconds >= length);
  return unit ? `${counted(Math.floor(seconds / unit[1]), unit[0])} ago` : 'just now';
}
