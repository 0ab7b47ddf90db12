// Dates in words, for pages and captions.
import { type Precision, type Taken, isGuess } from '../metadata/dates/sources.js';
import { millisecondsOf, dayMilliseconds } from '../metadata/dates/wall-clock.js';
import { compareText } from '../system/files/names.js';

const style = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat('en-GB', { timeZone: 'UTC', year: 'numeric', ...options });

const styles = {
  year: style({}),
  month: style({ month: 'long' }),
  day: style({ month: 'long', day: 'numeric' }),
};

/** `14 August 2024`, as exact as it is known. Empty for a guess, which a reader would take for a fact. */
export const dayInWords = (date: Taken): string =>
  isGuess(date) ? '' : styles[date.precision ?? 'day'].format(millisecondsOf(date.taken));

/** `14 August 2024, 17:02` */
export function timeInWords(date: Taken): string {
  const day = dayInWords(date);
  return day && !date.precision ? `${day}, ${date.taken.slice(11, 16)}` : day;
}

/** `12–19 August 2024`, `March – June 2023`, `2019–2024`. */
export function spanInWords(photos: readonly Taken[]): string {
  const dated = photos.filter((photo) => !isGuess(photo)).sort((a, b) => compareText(a.taken, b.taken));
  const [first, last] = [dated[0], dated.at(-1)];
  if (!first || !last) return '';
  const [start, end] = [millisecondsOf(first.taken), millisecondsOf(last.taken)];
  const needs = (unit: Precision, days: number): boolean =>
    end - start > days * dayMilliseconds || first.precision === unit || last.precision === unit;
  const unit = needs('year', 366) ? 'year' : needs('month', 45) ? 'month' : 'day';
  return styles[unit].formatRange(start, end).replace(/^(\d+)\s–\s/, '$1–');
}
