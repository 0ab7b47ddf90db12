// Weighs Google's time for a photo against the photo's own.
import { zoneBetween } from './in-names.js';
import { type WallClock, covers, millisecondsOf, takenAt } from './wall-clock.js';

/** In milliseconds since 1970, UTC. */
export interface TakeoutTimes {
  /** photoTakenTime */
  moment?: number;
  /** creationTime, when the file reached Google. */
  uploaded?: number;
}

const hour = 3_600_000;

/** Where Google finds no date, it gives the time of the upload as that of the photo. */
export const isUploadTime = ({ moment, uploaded }: TakeoutTimes): boolean =>
  moment !== undefined && uploaded !== undefined && Math.abs(moment - uploaded) <= 60_000;

/**
 * Whether a clock in some zone showed this date at that moment, or at the other end of a clip of so many `seconds`.
 * The date's own offset is no help, since Google often goes by the zone of the account or the upload instead.
 */
export function someZoneExplains(date: WallClock, moment: number, seconds = 0): boolean {
  if (date.precision) return [-12, 1, 14].some((zone) => covers(date, takenAt(moment + zone * hour)));
  const isWithinClip = Math.abs(millisecondsOf(date.taken) - moment) <= seconds * 1000;
  return (
    isWithinClip ||
    [0, seconds, -seconds].some((length) => zoneBetween(date.taken, moment + length * 1000) !== undefined)
  );
}
