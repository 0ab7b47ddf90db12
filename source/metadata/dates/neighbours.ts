// The zone of a clip that knows only UTC, from the photos that were taken around it.
import type { Facts } from '../facts/facts.js';
import { zoneBetween } from './in-names.js';
import { isGuess } from './sources.js';
import type { Evidence } from './taken.js';
import { isUploadTime } from './takeout.js';
import { millisecondsOf, minutesOf, dayMilliseconds } from './wall-clock.js';
import { zoneAt } from './zones.js';

/** A photo whose zone is known. */
export interface Witness {
  path: string;
  moment: number;
  /** In minutes east of UTC. */
  zone: number;
}

/** How far off one photo may be, and how far two that agree from either side. */
const [nearby, between] = [2 * dayMilliseconds, 30 * dayMilliseconds];

export function witnessOf(photo: Facts & { path: string }, { takeout }: Evidence): Witness | undefined {
  const { path, taken, offset, location } = photo;
  if (photo.precision || isGuess(photo) || photo.zoneSource === 'machine') return undefined;
  const clock = millisecondsOf(taken);
  const google = takeout && !isUploadTime(takeout) ? takeout.moment : undefined;
  const zone = offset
    ? minutesOf(offset)
    : ((google === undefined ? undefined : zoneBetween(taken, google)) ??
      (location ? zoneAt(location, clock) : undefined));
  return zone === undefined ? undefined : { path, zone, moment: clock - zone * 60_000 };
}

/** Those that give a moment its zone: one, two that agree, or none. `witnesses` run oldest first. */
export function witnessesTo(moment: number, witnesses: readonly Witness[]): Witness[] {
  let [low, high] = [0, witnesses.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((witnesses[middle]?.moment ?? 0) < moment) low = middle + 1;
    else high = middle;
  }
  const distance = (witness: Witness): number => Math.abs(witness.moment - moment);
  const [near, far] = witnesses
    .slice(Math.max(0, low - 1), low + 1)
    .sort((a, b) => distance(a) - distance(b));
  if (near && distance(near) <= nearby) return [near];
  return near && far?.zone === near.zone && distance(far) <= between ? [near, far] : [];
}
