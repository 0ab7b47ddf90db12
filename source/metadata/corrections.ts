// The dates and shifts that people type to correct a photo's date.
import type { ValueType } from '../system/values.js';
import { type WallClock, millisecondsOf, readDate, takenAt } from './dates.js';

/** Stricter than the reading of files: all that was typed must count. */
export const dateValue: ValueType<WallClock> = {
  expected: 'a date such as 1978, 1978-06, 1978-06-24 or "1978-06-24 14:30", with +02:00 for a zone',
  read(typed) {
    const text = typed.trim();
    const match =
      /^\d{4}([-:/.]\d\d?([-:/.]\d\d?([T ]([01]?\d|2[0-3]):\d\d(:\d\d(\.\d+)?)? ?(?<zone>Z|[+-]\d\d(:?\d\d)?)?)?)?)?$/i.exec(
        text,
      );
    const date = match ? readDate(text) : undefined;
    return match?.groups?.['zone'] && !date?.offset ? undefined : date;
  },
};

/** Months are apart, because they differ in length. */
export interface Shift {
  months: number;
  seconds: number;
}

const monthsIn: Record<string, number> = { y: 12, mo: 1 };
const secondsIn: Record<string, number> = { w: 604_800, d: 86_400, h: 3600, m: 60, s: 1 };

export const shiftValue: ValueType<Shift> = {
  expected: 'an amount such as -2h30m or +1y, in y, mo, w, d, h, m and s',
  read(typed) {
    const text = typed.replaceAll(' ', '').toLowerCase();
    if (!/^[+-]?(\d{1,10}(mo|[ywdhms]))+$/.test(text)) return undefined;
    const sum = (sizes: Record<string, number>): number =>
      [...text.matchAll(/(\d+)(mo|\w)/g)].reduce(
        (total, [, count, unit = '']) => total + Number(count) * (sizes[unit] ?? 0),
        0,
      ) * (text.startsWith('-') ? -1 : 1);
    return { months: sum(monthsIn), seconds: sum(secondsIn) };
  },
};

/** `undefined` where the result is no possible date. A date known only to the day stays so, if the shift is in whole days. */
export function shifted(
  { taken, offset, precision }: WallClock,
  { months, seconds }: Shift,
): WallClock | undefined {
  const date = new Date(millisecondsOf(taken));
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  // A month after 31 January is the end of February.
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  const moment = date.getTime() + seconds * 1000;
  const result = Math.abs(moment) < 2.5e14 ? readDate(takenAt(moment)) : undefined;
  const finest = seconds % 86_400 !== 0 ? 0 : seconds !== 0 ? 1 : months % 12 !== 0 ? 2 : 3;
  const precisions = [undefined, 'day', 'month', 'year'] as const;
  return (
    result && {
      taken: result.taken,
      offset,
      precision: precisions[Math.min(finest, precisions.indexOf(precision))],
    }
  );
}
