// Time zones: that of a location, and the wall clock that a moment has in one.
import { createRequire } from 'node:module';
import type zoneNameAt from '@photostructure/tz-lookup';
import { remembering } from '../../system/collections.js';
import type { Location } from '../facts/facts.js';
import { type WallClock, minutesOf, offsetText, readOffset, takenAt } from './wall-clock.js';

/** The map is a file of its own, which is loaded only when a date needs it. */
let map: typeof zoneNameAt | undefined;

const clockIn = remembering((timeZone: string) => {
  try {
    return new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  } catch (error) {
    if (error instanceof RangeError) return undefined; // The zone is newer than this Node.
    throw error;
  }
});

/** In minutes east of UTC, by the rules of that time. */
export function zoneAt({ latitude, longitude }: Location, moment: number): number | undefined {
  map ??= createRequire(import.meta.url)('#tz-lookup') as typeof zoneNameAt;
  const [written] =
    /GMT(?:[+-]\d\d:\d\d)?/.exec(clockIn(map(latitude, longitude))?.format(moment) ?? '') ?? [];
  const offset = readOffset(written);
  return offset ? minutesOf(offset) : undefined;
}

export const inZone = (moment: number, zone: number): WallClock => ({
  taken: takenAt(moment + zone * 60_000),
  offset: offsetText(zone),
});
