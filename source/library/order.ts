// The order in which photos were taken.
import { dirname, sep } from 'node:path';
import { millisecondsOf, minutesOf } from '../metadata/dates/wall-clock.js';
import { compareNames, compareText } from '../system/files/names.js';
import { type Steps, atOnce } from '../system/steps.js';
import { facets } from './index/facets.js';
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

/** What the wall clock showed, as seconds since 1970. */
export const secondsOf = ({ taken, subsecond = 0 }: Photo): number =>
  millisecondsOf(taken) / 1000 + subsecond;

/** In minutes east of UTC, or `NaN` for no zone. */
export const minutesIn = (zone: string): number => (zone ? minutesOf(zone) : NaN);

/** What ordering needs to know of photos that go by numbers. */
export interface Clocks {
  /** See `secondsOf`. */
  seconds: (photo: number) => number;
  /** See `minutesIn`. */
  zone: (photo: number) => number;
  folder: (photo: number) => string | number;
}

/** No two clocks in the world are further apart, in seconds. */
const widestGap = 26 * 3600;

/** Puts each photo without a zone in that of the nearest with one, but never before an earlier one of its kind. */
function lendZones(places: readonly number[], clocks: Float64Array, moments: Float64Array): void {
  const zoned = places.filter((place) => !Number.isNaN(moments[place]));
  if (zoned.length === 0 || zoned.length === places.length) return;
  const distance = (from: number, to = -1): number => Math.abs((clocks[to] ?? Infinity) - from);
  let [next, latest] = [0, -Infinity];
  for (const place of places) {
    if (place === zoned[next]) {
      next++;
      continue;
    }
    const clock = clocks[place] ?? 0;
    const isBefore = next > 0 && distance(clock, zoned[next - 1]) <= distance(clock, zoned[next]);
    const lender = zoned[isBefore ? next - 1 : next] ?? 0;
    latest = Math.max(latest, clock + ((moments[lender] ?? 0) - (clocks[lender] ?? 0)));
    moments[place] = latest;
  }
}

/** A folder's own photos lend their zones first, so that it has the same order among other folders as alone. */
function* sortByMoments(run: Uint32Array, { seconds, zone, folder }: Clocks): Steps<void> {
  const [clocks, moments] = [new Float64Array(run.length), new Float64Array(run.length)];
  const places: number[] = [];
  const folders = new Map<string | number, number[]>();
  for (let place = 0; place < run.length; place++) {
    const photo = run[place] ?? 0;
    moments[place] = (clocks[place] = seconds(photo)) - zone(photo) * 60;
    places.push(place);
    if (!folders.get(folder(photo))?.push(place)) folders.set(folder(photo), [place]);
    if (place % 4096 === 0) yield;
  }
  for (const inFolder of [...folders.values(), places]) {
    lendZones(inFolder, clocks, moments);
    yield;
  }
  places.sort((a, b) => (moments[a] ?? 0) - (moments[b] ?? 0));
  yield;
  const before = run.slice();
  places.forEach((from, to) => (run[to] = before[from] ?? 0));
}

/**
 * Takes photos in the order of the wall clock, and puts those with offsets in the order of their moments. No
 * comparison of two photos could do that without going in circles, so this looks at them all. It sorts in place.
 */
export function* heedZones(order: Uint32Array, clocks: Clocks): Steps<void> {
  const clockAt = (at: number): number => Math.floor(clocks.seconds(order[at] ?? 0));
  const isRunStart = (at: number): boolean =>
    at <= 0 || at >= order.length || clockAt(at) - clockAt(at - 1) > widestGap;
  // Only a run of days in which the offset changes can be out of order.
  for (let at = 0, last = NaN; at < order.length; at++) {
    if (at % 16_384 === 0) yield;
    const zone = clocks.zone(order[at] ?? 0);
    if (Number.isNaN(zone) || zone === last) continue;
    const isFirst = Number.isNaN(last);
    last = zone;
    if (isFirst || isRunStart(at)) continue;
    let [start, end] = [at, at + 1];
    while (!isRunStart(start)) start--;
    while (!isRunStart(end)) end++;
    const run = order.subarray(start, end);
    last = clocks.zone(run.findLast((photo) => !Number.isNaN(clocks.zone(photo))) ?? 0);
    yield* sortByMoments(run, clocks);
    at = end - 1;
  }
}

/** Oldest first: photos with offsets by the moment, and those without by the wall clock. It sorts in place. */
export function sortAsTaken<Item>(items: Item[], photoOf: (item: Item) => Photo): Item[] {
  items.sort((a, b) => byDate(photoOf(a), photoOf(b)));
  const zones = items.map((item) => facets.zone(photoOf(item)));
  if (new Set(zones).add('').size <= 2) return items;
  const before = [...items];
  const photoAt = (at: number): Photo => photoOf(before[at] as Item);
  const seconds = before.map((item) => secondsOf(photoOf(item)));
  const order = new Uint32Array(items.keys());
  atOnce(
    heedZones(order, {
      seconds: (at) => seconds[at] ?? 0,
      zone: (at) => minutesIn(zones[at] ?? ''),
      folder: (at) => dirname(photoAt(at).path),
    }),
  );
  order.forEach((from, to) => (items[to] = before[from] as Item));
  return items;
}

export const inOrderTaken = (photos: Photo[]): Photo[] => sortAsTaken(photos, (photo) => photo);
