// The order in which photos were taken.
import { dirname, sep } from 'node:path';
import { millisecondsOf, minutesOf } from '../metadata/dates/wall-clock.js';
import { groupedBy } from '../system/collections.js';
import { compareNames, compareText } from '../system/files/names.js';
import type { Photo } from './photo.js';

/** All the photos of a folder may have one date, and then it pays to pass over the folder that they share. */
function comparePaths(a: string, b: string): number {
  const start = a.lastIndexOf(sep) + 1;
  return a.slice(0, start) === b.slice(0, start)
    ? compareNames(a.slice(start), b.slice(start))
    : compareNames(a, b);
}

/** By the wall clock alone, oldest first, ties by natural name order. `inOrderTaken` heeds zones too. */
export const byDate = (a: Photo, b: Photo): number =>
  compareText(a.taken, b.taken) || (a.subsecond ?? 0) - (b.subsecond ?? 0) || comparePaths(a.path, b.path);

interface Timed<Item> {
  item: Item;
  path: string;
  clock: number;
  /** In UTC, where that is known or has been worked out. */
  moment: number | undefined;
}

/** No two clocks in the world are further apart. */
const widestGap = 26 * 3_600_000;

const offsetOf = ({ offset, precision }: Photo): string | null => (precision ? null : offset);

function timed<Item>(item: Item, photo: Photo): Timed<Item> {
  const [clock, offset] = [millisecondsOf(photo.taken) + (photo.subsecond ?? 0) * 1000, offsetOf(photo)];
  return { item, path: photo.path, clock, moment: offset ? clock - minutesOf(offset) * 60_000 : undefined };
}

/** Puts each photo without a zone in that of the nearest with one, but never before an earlier one of its kind. */
function lendZones<Item>(photos: readonly Timed<Item>[]): void {
  const zoned = photos.filter(({ moment }) => moment !== undefined);
  if (zoned.length === 0) return;
  let [next, latest] = [0, -Infinity];
  for (const photo of photos) {
    if (photo.moment !== undefined) {
      next++;
      continue;
    }
    const distance = (other?: Timed<Item>): number => Math.abs((other?.clock ?? Infinity) - photo.clock);
    const lender = distance(zoned[next - 1]) <= distance(zoned[next]) ? zoned[next - 1] : zoned[next];
    latest = Math.max(latest, photo.clock + (lender?.moment ?? 0) - (lender?.clock ?? 0));
    photo.moment = latest;
  }
}

/** A folder's own photos lend their zones first, so that it has the same order among other folders as alone. */
function byMoments<Item>(run: Timed<Item>[]): Timed<Item>[] {
  for (const folder of groupedBy(run, ({ path }) => dirname(path)).values()) lendZones(folder);
  lendZones(run);
  return run.sort((a, b) => (a.moment ?? 0) - (b.moment ?? 0));
}

/**
 * Oldest first: photos with offsets by the moment, and those without by the wall clock. No comparison of two photos
 * could do both without going in circles, so this looks at them all. It sorts in place.
 */
export function sortAsTaken<Item>(items: Item[], photoOf: (item: Item) => Photo): Item[] {
  items.sort((a, b) => byDate(photoOf(a), photoOf(b)));
  const clockAt = (at: number): number => millisecondsOf(photoOf(items[at] as Item).taken);
  const isRunStart = (at: number): boolean =>
    at <= 0 || at >= items.length || clockAt(at) - clockAt(at - 1) > widestGap;
  let zone: string | null = null;
  // Only a run of days in which the offset changes can be out of order.
  for (let at = 0, end = 0; at < items.length; at++) {
    const offset = offsetOf(photoOf(items[at] as Item));
    const changes = offset !== null && zone !== null && offset !== zone;
    zone = offset ?? zone;
    if (!changes || at < end || isRunStart(at)) continue;
    let start = at;
    while (!isRunStart(start)) start--;
    for (end = at + 1; !isRunStart(end);) end++;
    const run = items.slice(start, end).map((item) => timed(item, photoOf(item)));
    for (const [index, { item }] of byMoments(run).entries()) items[start + index] = item;
  }
  return items;
}

export const inOrderTaken = (photos: Photo[]): Photo[] => sortAsTaken(photos, (photo) => photo);
