// The dates that devices write when they have no clock, or one that was never set.
import { dateInName } from './in-names.js';
import type { WallClock } from './wall-clock.js';

const placeholders = new Set([
  // The default in Qualcomm's camera software, and so in many Android phones.
  '2002-12-08T12:00:00',
  // Zero, as Unix, QuickTime and Windows programs count.
  '1970-01-01T00:00:00',
  '1904-01-01T00:00:00',
  '1899-12-30T00:00:00',
]);

/** A value that is skipped wherever a file holds it. */
export const isPlaceholder = ({ taken, precision }: WallClock): boolean =>
  !precision && placeholders.has(taken);

/** Where clocks start: the first day of Unix in any zone, of FAT, of GPS and of most clock chips; or some New Year. */
const nearStart = /^(?:1969-12-31|1970-01-01|1980-01-0[16]|2000-01-01|20\d\d-01-01T(?:00|12):)/;
const atStart = /^20\d\d-01-01T(?:00|12):00:00/;

/**
 * Whether a date is where clocks start, and the device has put a much later one in the file's name. People give scans
 * 1 January on purpose, and a scanner names them for the day of scanning, so nothing less will overrule it.
 */
export function isBeliedByName({ taken, precision }: WallClock, name: string): boolean {
  if (precision || !nearStart.test(taken) || /scan/i.test(name)) return false;
  const named = dateInName(name);
  if (!named || named.taken.slice(0, 7) <= taken.slice(0, 7)) return false;
  return !named.precision || (named.precision === 'day' && atStart.test(taken));
}
