import { takenAt } from '../../metadata/dates.js';

/** A moment on this machine's clock, to the minute. */
export function localTime(moment: number | string): string {
  const date = new Date(moment);
  return takenAt(date.getTime() - date.getTimezoneOffset() * 60_000)
    .slice(0, 16)
    .replace('T', ' ');
}
