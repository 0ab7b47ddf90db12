// What is known of a photo once all that was said of its identical copies is put together.
import { basename } from 'node:path';
import { differencesAmong } from '../../library/duplicates/differences.js';
import type { Photo } from '../../library/photo.js';
import type { WallClock } from '../../metadata/dates/wall-clock.js';
import { readFile } from '../../metadata/read.js';
import { type Sidecar, readXmpSidecar } from '../../metadata/sidecars.js';
import type { Property } from '../../metadata/xmp/read.js';
import { type Properties, xmpDate } from '../../metadata/xmp/write.js';
import { uniqueBy } from '../../system/collections.js';
import { unlessRefused } from '../../system/files/files.js';
import { nameKey } from '../../system/files/names.js';
import { allXmpSidecarsOf } from '../mechanism/sidecar-actions.js';

type MergedLabels = Pick<Photo, 'rating' | 'tags' | 'caption' | 'location'> & { date: WallClock };

/** A corrected date beats the file's own, which beats one from a name, which beats a guess. */
function trustIn(photo: Photo, ownDate: string | undefined): number {
  if (photo.dateSource === 'sidecar') return photo.taken === ownDate ? 2 : 3;
  return photo.dateSource === 'file' ? 0 : photo.dateSource === 'name' ? 1 : 2;
}

/** Every tag and caption, the best rating, and the first location and the most trusted date. The keeper is first. */
export function mergedLabels([keeper, ...copies]: readonly [Photo, ...Photo[]]): MergedLabels {
  const all = [keeper, ...copies];
  const ownDate = unlessRefused(() => readFile(keeper.path, basename(keeper.path)))?.captured?.taken;
  const captions = [...new Set(all.flatMap(({ caption }) => caption ?? []))];
  // A caption that an earlier merge made holds its parts already.
  const isPart = (caption: string): boolean =>
    captions.some((other) => other !== caption && `\n${other}\n`.includes(`\n${caption}\n`));
  const best = <T>(score: (photo: Photo) => number, pick: (photo: Photo) => T): T =>
    pick(all.reduce((winner, photo) => (score(photo) > score(winner) ? photo : winner)));
  return {
    rating: best(
      ({ rating }) => rating ?? 0,
      ({ rating }) => rating,
    ),
    tags: uniqueBy(
      all.flatMap(({ tags }) => tags),
      nameKey,
    ),
    caption: captions.filter((caption) => !isPart(caption)).join('\n') || null,
    location: all.find(({ location }) => location)?.location ?? null,
    date: best(
      (photo) => trustIn(photo, ownDate),
      (photo) => photo,
    ),
  };
}

/** In words, what the keeper will have that it has not now. */
export function gainsOf(photos: readonly [Photo, ...Photo[]]): string[] {
  const [keeper] = photos;
  const { date, ...labels } = mergedLabels(photos);
  const redated =
    date.taken !== keeper.taken &&
    ({ taken: date.taken, precision: date.precision, dateSource: 'sidecar' } as const);
  return differencesAmong([keeper, { ...keeper, ...labels, ...redated }])[1] ?? [];
}

/** A photo shows one sidecar's labels, and another may have more. This is the photo as each of them has it. */
export const asEachSidecarHas = (photo: Photo): Photo[] =>
  allXmpSidecarsOf(photo)
    .flatMap((path) => unlessRefused(() => readXmpSidecar(path)) ?? [])
    .map(({ rating = photo.rating, tags = [], caption }) => ({
      ...photo,
      rating,
      tags,
      caption: caption || null,
    }));

/** XMP gives degrees and minutes, then the side. */
function coordinate(degrees: number, sides: string): string {
  const size = Math.abs(degrees);
  return `${Math.floor(size)},${((size % 1) * 60).toFixed(6)}${sides.charAt(degrees < 0 ? 1 : 0)}`;
}

/** Labels as a sidecar holds them. */
export function xmpPropertiesOf({
  rating,
  tags,
  caption,
  location,
  date,
}: Partial<MergedLabels>): Properties {
  return {
    'xmp:Rating': rating === null ? '0' : rating?.toString(),
    'dc:subject': tags,
    'dc:description': caption === null ? '' : caption,
    'exif:GPSLatitude': location ? coordinate(location.latitude, 'NS') : undefined,
    'exif:GPSLongitude': location ? coordinate(location.longitude, 'EW') : undefined,
    'exif:DateTimeOriginal': date && xmpDate(date),
    'photoshop:DateCreated': date && xmpDate(date),
  };
}

export const labelProperties = Object.keys(xmpPropertiesOf({})) as Property[];

/** What must be written for a sidecar to say the merged labels. Without one, it is what a new one must say. */
export function propertiesToWrite(photos: readonly [Photo, ...Photo[]], sidecar?: Sidecar): Properties {
  const labels = mergedLabels(photos);
  const merged = xmpPropertiesOf(labels);
  // A sidecar that has the date without its zone says nothing else, and may know fractions of a second.
  const isSameDate = sidecar?.captured?.taken === labels.date.taken && !sidecar.captured.offset;
  const said = sidecar
    ? xmpPropertiesOf({ ...sidecar, date: isSameDate ? labels.date : sidecar.captured })
    : {};
  const shown = (sidecar ? photos : [photos[0]]).map((photo) => xmpPropertiesOf({ ...photo, date: photo }));
  const differs = (name: Property): boolean =>
    (said[name] === undefined ? shown : [said]).some(
      (one) => JSON.stringify(one[name]) !== JSON.stringify(merged[name]),
    );
  return Object.fromEntries(
    labelProperties.flatMap((name) =>
      merged[name] !== undefined && differs(name) ? [[name, merged[name]]] : [],
    ),
  );
}
