// Dates as people write them among other words: `24.12.1998 Xmas`, `Dec 1998`, `Photos from 2002`.
import { monthNamed } from './months.js';
import { type WallClock, wallClock } from './wall-clock.js';

const oneOf = (words: string): RegExp => new RegExp(`^(?:${words.replaceAll(' ', '|')})$`);

/** Words that cameras, scanners and programs put before a count, and products that are known by a number. */
const comesBeforeNumber = oneOf(
  'img imgp imag image dsc[a-z]? pict? picture photo foto bild imagen scan scanned slide negative frame page ' +
    'file untitled screenshot capture video vid clip mov mvi gopr dji cimg sam pano mg p no nr number id item ' +
    'roll film box batch room flight route model version v top iso win windows office word excel server ' +
    'nokia canon nikon sony epson eos tmp temp test pytest run job build user',
);
const comesAfterNumber = oneOf('px pixels? dpi ppi p wide x mm m km kb mb iso wallpapers?');
/** After these, a number is a year however it is joined on. */
const seasons = oneOf('spring summer autumn fall winter christmas xmas easter halloween thanksgiving');

/** In a checksum or a UUID, digits in a row are chance. */
export const isRandom = (text: string): boolean =>
  /(?=\d*[a-f])[\da-f]{20}|[\da-f]{8}(-[\da-f]{4}){3}/i.test(text);

const letters = '[a-zà-ÿ]';
const gap = '[-_., ]{0,2}';
const dayOfMonth = String.raw`(\d\d?)(?:st|nd|rd|th|er)?`;
const ofOrGap = `(?: of | de |${gap})`;
const patterns = {
  wordBefore: new RegExp(`(${letters}+)[-_.# ]*$`),
  wordAfter: new RegExp(`^[-_ ]*(${letters}+)`),
  dayAndMonth: new RegExp(String.raw`(?<![\da-z])${dayOfMonth}${ofOrGap}(${letters}+)${ofOrGap}$`),
  monthAndDay: new RegExp(`(${letters}+)${gap}${dayOfMonth}[-_., ]{1,2}$`),
  monthBefore: new RegExp(`(${letters}+)${ofOrGap}$`),
  monthAfter: new RegExp(String.raw`^${gap}(${letters}+)(?:[-_. ]?${dayOfMonth}(?![\da-z]))?`),
};

/** A year in a text, with what stands on either side of it. */
interface Year {
  year: number;
  before: string;
  after: string;
}

function withNamedMonth({ year, before, after }: Year): WallClock | undefined {
  const read = (name = '', day?: string): WallClock | undefined => {
    const month = monthNamed(name);
    if (!month) return undefined;
    return (day ? wallClock([year, month, Number(day)]) : undefined) ?? wallClock([year, month]);
  };
  const [, firstDay, secondMonth] = patterns.dayAndMonth.exec(before) ?? [];
  const [, firstMonth, secondDay] = patterns.monthAndDay.exec(before) ?? [];
  const [, laterMonth, laterDay] = patterns.monthAfter.exec(after) ?? [];
  return (
    read(secondMonth, firstDay) ??
    read(firstMonth, secondDay) ??
    read(patterns.monthBefore.exec(before)?.[1]) ??
    read(laterMonth, laterDay)
  );
}

/** `24.12.1998` and `12-24-1998`. Of `03.04.1998`, which could be either way round, only the year is known. */
function withDayBefore({ year, before }: Year): WallClock | undefined {
  const match = /(?<!\d[-_.]?)(\d\d?)([-_. ])(\d\d?)\2$/.exec(before);
  if (!match) return undefined;
  const [first, second] = [Number(match[1]), Number(match[3])];
  const [one, other] = [wallClock([year, second, first]), wallClock([year, first, second])];
  return one && other && first !== second ? wallClock([year]) : (one ?? other);
}

/** `1985.07`, `1985-7-4`, `1985 07 14` and `07.1985`. What is unknown may be written `00` or `xx`. */
function withNumberedMonth({ year, before, after }: Year): WallClock | undefined {
  if (/\d[-_.]$/.test(before)) {
    const [, month] = /(?<![\da-z]|\d[-_.])(\d\d)[-.]$/.exec(before) ?? [];
    if (month && !/^[-_.]\d/.test(after)) return wallClock([year, Number(month)]);
    if (!/^([-_.])\d\d(\1\d\d)?(?!\d)/.test(after)) return undefined;
  }
  if (/^[-_.](00|xx)(?![\da-z])/.test(after)) return wallClock([year]);
  const [, mark, month = '', day] = /^([-_. ])(\d\d?)(?:\1(\d\d?))?(?![\da-z])/.exec(after) ?? [];
  const whole = day ? wallClock([year, Number(month), Number(day)]) : undefined;
  // One digit, or a number after a space, is more often a count than a month.
  return whole ?? (month.length === 2 && mark !== ' ' ? wallClock([year, Number(month)]) : undefined);
}

/** Files are numbered in their thousands, and folders seldom are, so a file's name must do more to show a year. */
function standsAsYear({ before, after }: Year, word: string, isFolder: boolean): boolean {
  const isSize = /\d ?[x×] ?$/.test(before) || /^ ?[x×] ?\d/.test(after);
  const isPartOfNumber = /\d[-_.]$/.test(before) || /^[-_.]\d{4}/.test(after);
  if (isSize || isPartOfNumber || /^[a-z]/.test(after)) return false;
  if (comesAfterNumber.test(patterns.wordAfter.exec(after)?.[1] ?? '')) return false;
  if (seasons.test(word)) return true;
  if (isFolder) return !/[a-z]$/.test(before) || /[a-z]{4}$/.test(before);
  if (before === '')
    return /^[-_, ]+\p{L}{3}/u.test(after) && !/^[-_ ]+(copy|edit|crop|small|thumb)/.test(after);
  return /\p{L}(?:,| -)? $/u.test(before);
}

/** Smaller numbers are sizes and counts far more often than years. */
const earliestYear = 1850;
const yearsIn = /(?<!\d)(?:18|19|20)\d\d(?!\d)/g;

/** The first date in a name, as exact as it is written. A span of years is no date. */
export function dateInWords(name: string, isFolder = false): WallClock | undefined {
  if (name.search(yearsIn) < 0 || isRandom(name)) return undefined;
  const text = name.normalize().toLowerCase();
  const alone = new Set<number>();
  for (const { 0: digits, index } of text.matchAll(yearsIn)) {
    const found = { year: Number(digits), before: text.slice(0, index), after: text.slice(index + 4) };
    if (found.year < earliestYear || found.year > new Date().getFullYear()) continue;
    const word = patterns.wordBefore.exec(found.before)?.[1] ?? '';
    if (comesBeforeNumber.test(word)) continue;
    const date = withDayBefore(found) ?? withNumberedMonth(found) ?? withNamedMonth(found);
    if (date) return date;
    if (/^ ?(?:-|–|to) ?(?:18|19|20)\d\d(?!\d)/.test(found.after)) return undefined;
    if (standsAsYear(found, word, isFolder)) alone.add(found.year);
  }
  return alone.size === 1 ? wallClock([...alone]) : undefined;
}
