// Dates in words, for pages and captions.
import { millisecondsOf } from '../metadata/dates/wall-clock.js';
import type { Precision, Taken } from '../metadata/facts/facts.js';

const style = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat('en-GB', { timeZone: 'UTC', year: 'numeric', ...options });

const styles = {
  year: style({}),
  month: style({ month: 'long' }),
  day: style({ month: 'long', day: 'numeric' }),
};

/** `14 August 2024`, as exact as it is known. Empty for a guess, which a reader would take for a fact. */
export const dayInWords = ({ taken, precision, dateSource }: Taken): string =>
  dateSource === 'file' ? '' : styles[precision ?? 'day'].format(millisecondsOf(taken));

/** `14 August 2024, 17:02` */
export function timeInWords(date: Taken): string {
  const day = dayInWords(date);
  return day && !date.precision ? `${day}, ${date.taken.slice(11, 16)}` : day;
}

/** `12–19 August 2024`, `March – June 2023`, `2019–2024`. The photos run oldest first. */
export function spanInWords(photos: readonly Taken[]): string {
  const isDated = ({ dateSource }: Taken): boolean => dateSource !== 'file';
  const [first, last] = [photos.find(isDated), photos.findLast(isDated)];
  if (!first || !last) return '';
  const [start, end] = [millisecondsOf(first.taken), millisecondsOf(last.taken)];
  const needs = (unit: Precision, days: number): boolean =>
    end - start > days * 86_400_000 || first.precision === unit || last.precision === unit;
  const unit = needs('year', 366) ? 'year' : needs('month', 45) ? 'month' : 'day';
  return styles[unit].formatRange(start, end).replace(/^(\d+)\s–\s/, '$1–');
}
