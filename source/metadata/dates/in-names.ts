// Dates in file names, and the time zones that they give away.
import { dateInWords, isRandom } from './in-words.js';
import {
  type WallClock,
  hourOf,
  localTime,
  millisecondsOf,
  wallClock,
  dayMilliseconds,
} from './wall-clock.js';

const clock = String.raw`(?:(?:[ _T-]{1,3}|, | \p{L}{1,5} )?(\d\d?(?=[.:h_-])|\d\d)[.:h_-]?(\d\d)[.:m_-]?(\d\d)(?:\d{3}|\d{6})?(?!\d)(?:\s?([AP]M)\b)?|(?!\d))`;
const spelledOut = new RegExp(String.raw`(?<!\d)(\d{4})([-_.]?)(\d\d)\2(\d\d)${clock}`, 'giu');
/** Messengers name a file for the moment that they saved it, in milliseconds since 1970. */
const counted = /^(?:FB_IMG_|mmexport|wx_camera_|IMG_|)(1\d{12})(?:\D|$)/;
/** Pixel phones name files in UTC. */
const namedInUtc = /^PXL_/;

/** A whole date with its year first, as devices write it. */
export function dateSpelledIn(name: string): WallClock | undefined {
  if (isRandom(name)) return undefined;
  for (const [, year, mark, month, day, hour, minute, second, half] of name.matchAll(spelledOut)) {
    const date = [year, month, day].map(Number);
    // Eight bare digits are as often a serial number, so only the years of digital cameras count, unless they come first.
    const isSerial = !mark && Number(year) < 1990 && !/^19\d{6}(?!\d)/.test(name);
    if (isSerial || Number(year) > new Date().getFullYear() + 1) continue;
    const timed =
      hour &&
      Number(hour) < 24 &&
      wallClock([...date, hourOf(Number(hour), half), Number(minute), Number(second)]);
    const found = timed || wallClock(date);
    if (found) return found;
  }
  return undefined;
}

/** Most names are a camera's count, and are turned away without the slower patterns. */
const mayHoldDate = /(?<!\d)(?:18|19|20)\d\d|\d{13}/;

export function dateInName(name: string): WallClock | undefined {
  if (!mayHoldDate.test(name)) return undefined;
  const date = dateSpelledIn(name);
  const moment =
    date && !date.precision && namedInUtc.test(name)
      ? millisecondsOf(date.taken)
      : Number(counted.exec(name)?.[1]);
  if (moment <= Date.now() + dayMilliseconds) return { taken: localTime(moment), offset: null };
  return date ?? dateInWords(name.replace(/\.[a-z\d]{2,4}$/i, ''));
}

const minute = 60_000;
/** The zones that are not a whole or half hour from UTC: Nepal, Eucla and the Chatham Islands. */
const oddZones = [345, 525, 765, 825];

/** The zone in which a clock showed `taken` within a few minutes of `moment`, in minutes east of UTC. */
export function zoneBetween(taken: string, moment: number): number | undefined {
  const apart = (millisecondsOf(taken) - moment) / minute;
  return [Math.round(apart / 30) * 30, ...oddZones].find(
    (zone) => Math.abs(zone - apart) <= 5 && zone >= -720 && zone <= 840,
  );
}

/**
 * The zone in which a file's name holds this moment. A phone names a clip when it starts, and may stamp it `seconds`
 * later, when it ends.
 */
export function zoneInName(name: string, moment: number, seconds = 0): number | undefined {
  const named = namedInUtc.test(name) ? undefined : dateSpelledIn(name);
  if (!named || named.precision) return undefined;
  return zoneBetween(named.taken, moment - seconds * 1000) ?? zoneBetween(named.taken, moment);
}
