// The dates and shifts that people type to correct a photo's date.
import type { ValueType } from '../../system/settings/values.js';
import { counted } from '../../system/text/text.js';
import { type WallClock, millisecondsOf, readDate, takenAt } from './wall-clock.js';

const monthNames =
  'january february march april may june july august september october november december'.split(' ');

/** The other spellings of a date that can mean only one thing. `03.04.1998` could be March or April, and is left. */
function yearFirst(text: string): string {
  const [, date = text, clock = ''] = /^(.*?),?([T ]\d\d?:\d\d.*)?$/s.exec(text) ?? [];
  const parts = date
    .toLowerCase()
    .replace(/(?<=\d)(st|nd|rd|th)\b/, '')
    .split(/[-/., ]+/);
  if (/^(18|19|20)\d{6}$/.test(date)) return date.replace(/(....)(..)(..)/, '$1-$2-$3') + clock;
  const [years, rest] = [
    parts.filter((part) => /^\d{4}$/.test(part)),
    parts.filter((part) => !/^\d{4}$/.test(part)),
  ];
  const named = rest.map(
    (part) => monthNames.findIndex((name) => part.length >= 3 && name.startsWith(part)) + 1,
  );
  const numbers = rest.filter((part) => /^\d\d?$/.test(part)).map(Number);
  const month = named.filter(Boolean);
  if (
    years.length !== 1 ||
    rest.length === 0 ||
    rest.length > 2 ||
    month.length > 1 ||
    month.length + numbers.length < rest.length
  )
    return text;
  if (
    month.length === 0 &&
    (parts.at(-1) !== years[0] || (new Set(numbers).size > 1 && Math.max(...numbers) <= 12))
  )
    return text;
  return [...years, ...month, ...numbers.sort((a, b) => a - b)].join('-') + clock;
}

/** Stricter than the reading of files: all that was typed must count. */
export const dateValue: ValueType<WallClock> = {
  expected: 'a date such as 1978, 1978-06, 1978-06-24 or "1978-06-24 14:30", with +02:00 for a zone',
  instead(text) {
    const [, first = '', second = '', year] = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})\b/.exec(text.trim()) ?? [];
    const readings = [
      [second, first],
      [first, second],
    ].map((parts) => [year, ...parts].join('-'));
    return year && readings.every(readDate)
      ? `${readings.join(' or ')}, since it could mean either`
      : undefined;
  },
  doubt(text) {
    // No zone is more than 14 hours ahead.
    if ((dateValue.read(text)?.taken ?? '') <= takenAt(Date.now() + 14 * 3_600_000)) return undefined;
    return {
      cause: `${text.trim()} is in the future`,
      remedy: 'A date starts with its year, as in 2024-12-24',
    };
  },
  read(typed) {
    const text = yearFirst(typed.trim());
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
  doubt(typed) {
    const text = typed.replaceAll(' ', '');
    // Beside hours or seconds it is plainly minutes. After years, before days or as a capital, it is as likely months.
    const [, count] = /(\d+)m(?!o)/i.exec(text) ?? [];
    if (
      !count ||
      !(
        /m(?!o).*[ywd]/i.test(text) ||
        (!/[hs]/i.test(text) && /[yY]|M(?![oO])/.test(text) && !/[wd]\d+m(?!o)/i.test(text))
      )
    )
      return undefined;
    const cause = `in ${typed.trim()}, ${count}m means ${counted(Number(count), 'minute')}`;
    return { cause, remedy: `For months, write ${text.replace(/m(?!o)/i, 'mo')}`, asks: true };
  },
};

export const shiftBetween = (from: WallClock, to: WallClock): Shift => ({
  months: 0,
  seconds: (millisecondsOf(to.taken) - millisecondsOf(from.taken)) / 1000,
});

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
