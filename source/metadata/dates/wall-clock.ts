// Wall-clock dates. They are text throughout, so that no time zone can get at them.
import type { DateSource, Precision, Taken } from './sources.js';

export type WallClock = Pick<Taken, 'taken' | 'offset' | 'precision'>;

/** The year of the first photograph. */
const earliestYear = 1826;

const two = (number: number): string => (number < 10 ? `0${number}` : String(number));

function daysIn(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Year, month, day, hour, minute and second, as far as they are known. An impossible date gives `undefined`. */
export function wallClock(
  parts: readonly (number | undefined)[],
  offset: string | null = null,
): WallClock | undefined {
  const [year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0] = parts;
  const possible =
    year >= earliestYear && month >= 1 && month <= 12 && day >= 1 && day <= daysIn(year, month);
  if (!possible || hour > 24 || minute > 59 || second > 60) return undefined;
  // Some phones count hours from 1 to 24, and so write 24:10 for ten past midnight.
  const taken = `${year}-${two(month)}-${two(day)}T${two(hour % 24)}:${two(minute)}:${two(Math.min(second, 59))}`;
  if (parts[3] !== undefined) return { taken, offset };
  const precision: Precision = parts[2] !== undefined ? 'day' : parts[1] !== undefined ? 'month' : 'year';
  return { taken, offset, precision };
}

export function offsetText(minutes: number): string {
  return `${minutes < 0 ? '-' : '+'}${two(Math.floor(Math.abs(minutes) / 60))}:${two(Math.abs(minutes) % 60)}`;
}

export const dayMilliseconds = 86_400_000;

/** Without an offset, a date is in this machine's zone. */
export const momentOf = ({ taken, offset }: WallClock): number => Date.parse(taken + (offset ?? ''));

/** Minutes east of UTC, from an offset as `offsetText` writes it. */
export const minutesOf = (offset: string): number =>
  (Number(offset.slice(1, 3)) * 60 + Number(offset.slice(4))) * (offset.startsWith('-') ? -1 : 1);

/** `Z`, `+02`, `+0200` and `+02:00` all give `+02:00` or the like. */
export function readOffset(text: string | undefined): string | null {
  if (!text) return null;
  if (/^[+-]0[1-9]:[0-5]\d$/.test(text)) return text;
  if (/^(Z|UTC|GMT)$/i.test(text)) return '+00:00';
  const [, sign, hours, minutes = '0'] = /^(?:UTC|GMT)?([+-])(\d\d?)(?::?([0-5]\d))?$/.exec(text) ?? [];
  if (!sign || Number(hours) > 14) return null;
  return offsetText((Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -1 : 1));
}

export const hourOf = (hour: number, half: string | undefined): number =>
  half && hour <= 12 ? (hour % 12) + (/p/i.test(half) ? 12 : 0) : hour;

/** A dash leads to the seconds only where one led to the minutes. After `14:30` it starts an offset. */
const time = String.raw`(?:(?:T|[ _:-]|, ) *(\d\d?)(?:[:.-] ?(\d\d?)(?:(?:[:.]|(?<=- ?\d\d?)-) ?(\d\d?))?|(\d\d)(\d\d)?)(?:[.,:]\d+)? ?([AP]M)? ?(Z|(?:UTC|GMT)?[+-][\d:]+|UTC|GMT)?)?`;
const yearFirst = new RegExp(
  String.raw`^(\d{4})(?:[-:/.] ?(\d\d?)(?:[-:/.] ?(\d\d?))?|(\d\d)(\d\d))?${time}(?![\d])`,
  'i',
);
/** Nearly every date is spelled so and is plainly possible, and then only its punctuation has to change. */
const asExifAsks =
  /^(?:19|20)\d\d:(?:0[1-9]|1[0-2]):(?!00)(?:[01]\d|2[0-8]|(?<!02:)(?:29|30)) (?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d$/;
const months = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const monthNumber = (name: string): number => months.indexOf(name.toLowerCase()) + 1;

/** Rewrites the spellings that don't start with the year. A day and month that could be either way round are left. */
function withYearFirst(text: string): string {
  return text
    .replace(
      /^(?:\w{3} )?([a-z]{3})\w* +(\d\d?),? (?:([\d:]{5,8}) )?(\d{4})/i,
      (_, month: string, day: string, clock: string | undefined, year: string) =>
        `${year}-${monthNumber(month)}-${day}${clock ? ` ${clock}` : ''}`,
    )
    .replace(
      /^(?:\w{3}, )?(\d\d?) ([a-z]{3})\w* (\d{4})/i,
      (_, day: string, month: string, year: string) => `${year}-${monthNumber(month)}-${day}`,
    )
    .replace(
      /^(\d\d?)([./-])(\d\d?)\2(\d{4})/,
      (all, first: string, mark: string, second: string, year: string) => {
        if (mark === '.' || Number(first) > 12 || first === second) return `${year}-${second}-${first}`;
        return Number(second) > 12 ? `${year}-${first}-${second}` : all;
      },
    );
}

/** A date in any spelling that cameras and editors write. Zero, blank and impossible dates give `undefined`. */
export function readDate(written: string | undefined): WallClock | undefined {
  if (!written) return undefined;
  if (asExifAsks.test(written)) {
    const day = `${written.slice(0, 4)}-${written.slice(5, 7)}-${written.slice(8, 10)}`;
    return { taken: `${day}T${written.slice(11)}`, offset: null };
  }
  const text = written.slice(0, 64).trim();
  const match = yearFirst.exec(text) ?? yearFirst.exec(withYearFirst(text));
  if (!match) return undefined;
  const part = (index: number, otherwise = index): number | undefined => {
    const digits = match[index] ?? match[otherwise];
    return digits === undefined ? undefined : Number(digits);
  };
  const hour = part(6);
  const clock = hour === undefined ? [] : [hourOf(hour, match[11]), part(7, 9), part(8, 10)];
  const day = part(3, 5);
  if (day === undefined && match[0] !== text) return undefined;
  return wallClock([part(1), part(2, 4), day, ...clock], readOffset(match[12]));
}

export const withDateSource = (dateSource: DateSource, date: WallClock | undefined): Taken | undefined =>
  date && { ...date, dateSource };

/** A wall-clock date as if it were UTC, for arithmetic. */
export const millisecondsOf = (taken: string): number => Date.parse(`${taken}Z`);

export const takenAt = (milliseconds: number): string => new Date(milliseconds).toISOString().slice(0, 19);

/** What this machine's clock showed at a moment. */
export const localTime = (moment: number): string =>
  takenAt(moment - new Date(moment).getTimezoneOffset() * 60_000);

/** The same for people to read: `2024-08-14 17:02`. */
export const toTheMinute = (moment: number | string): string =>
  localTime(new Date(moment).getTime()).slice(0, 16).replace('T', ' ');

/** Whether a count of milliseconds since 1970 is a moment that a photo could have, other than zero. */
export const isMoment = (moment: number): boolean => moment !== 0 && moment > -4.5e12 && moment < 2.5e14;

const lengths = { year: 4, month: 7, day: 10, second: 19 };

/** The date as far as it is known: `1978`, or `2024-08-14T17:02:55`. */
export const knownPart = ({ taken, precision }: WallClock): string =>
  taken.slice(0, lengths[precision ?? 'second']);

/** The way back: `1962` is `1962-01-01T00:00:00`. */
export const firstMomentOf = (known: string): string => known + '0000-01-01T00:00:00'.slice(known.length);

/** The known part for people to read. */
export const dateText = (date: WallClock): string => knownPart(date).replace('T', ' ');

/** Whether a wall clock lies in the year, month or day that a rough date names. */
export const covers = (date: WallClock, taken: string): boolean => taken.startsWith(knownPart(date));

/** Whether one date is only the year or the month of another. */
export const isRoughly = (rough: WallClock, date: WallClock): boolean =>
  ['year', 'month'].includes(rough.precision ?? '') &&
  knownPart(date).length > knownPart(rough).length &&
  covers(rough, date.taken);
