// Reads the files that lie beside a photo and tell of it: XMP sidecars, and Google Takeout's JSON.
import { statSync } from 'node:fs';
import { Failure } from '../system/errors.js';
import { onDisk } from '../system/files/names.js';
import { limits } from '../system/limits.js';
import { decodeTextFile } from '../system/text/text.js';
import { withFile } from './containers/bytes.js';
import { captureDateIn } from './dates/in-files.js';
import type { DateSource, Taken } from './dates/sources.js';
import type { TakeoutTimes } from './dates/takeout.js';
import { type WallClock, isMoment, readDate } from './dates/wall-clock.js';
import type { Location } from './facts/facts.js';
import type { Labels } from './facts/labels.js';
import { locationAt } from './facts/location.js';
import { isOrientation } from './orientation.js';
import { labelsInSidecar } from './xmp/labels.js';
import { readXmp } from './xmp/read.js';

export interface Sidecar extends Labels, TakeoutTimes {
  /** When the file was last written. */
  saved?: number;
  captured?: WallClock;
  /** darktable wrote `captured`, which for a photo with no EXIF date is only the file's time. */
  datedByDarktable?: true;
  /** Where `captured` is no correction, but was copied in for other programs: its source. */
  capturedFrom?: DateSource;
  /** xmp:CreateDate, which many programs set to when they made the sidecar. */
  created?: WallClock;
  /** A guess that tintype kept when the photo left the folder that suggested it. */
  guessed?: WallClock;
  lens?: string;
  orientation?: number;
  /** A location that was given in Google Photos, in place of the camera's. */
  correctedLocation?: Location;
  /** Takeout also exports what is in the trash, and in the archive. */
  shelf?: 'trash' | 'archive';
  /** It is named as JSON, and is not. */
  flaw?: true;
}

export function sidecarText(path: string): string {
  return withFile(path, (bytes) => {
    if (bytes.size <= limits.metadataBytes) return decodeTextFile(bytes.read(0, bytes.size));
    throw new Failure({
      path,
      cause: `the sidecar is larger than the limit of ${limits.metadataBytes / 1e6} MB`,
      remedy: 'Move it out of the album',
    });
  });
}

/** darktable or digiKam would not find a date in these. */
export const copiedDateSources: readonly DateSource[] = ['xmp', 'takeout'];

/** Marks a date in a sidecar as a copy, so that it passes for no correction. */
export const copiedFrom = ({ dateSource, taken }: Taken) => ({
  'tintype:DateSource': `${dateSource} ${taken}`,
});

export function readXmpSidecar(path: string): Sidecar {
  const xmp = readXmp(sidecarText(path));
  const orientation = Number(xmp.get('tiff:Orientation')?.[0]);
  const captured = captureDateIn(xmp);
  const [source, copied] = xmp.get('tintype:DateSource')?.[0]?.split(' ') ?? [];
  return {
    ...labelsInSidecar(xmp),
    saved: Math.floor(statSync(onDisk(path)).mtimeMs),
    captured,
    datedByDarktable: (xmp.has('darktable:xmp_version') && !xmp.has('photoshop:DateCreated')) || undefined,
    capturedFrom: [...copiedDateSources, 'video' as const].find(
      (one) => one === source && copied === captured?.taken,
    ),
    created: readDate(xmp.get('xmp:CreateDate')?.[0]),
    guessed: readDate(xmp.get('tintype:GuessedDate')?.[0]),
    lens: xmp.get('exifEX:LensModel')?.[0] ?? xmp.get('aux:Lens')?.[0],
    orientation: isOrientation(orientation) ? orientation : undefined,
  };
}

type GeoData = { latitude?: unknown; longitude?: unknown } | null;

interface Takeout {
  photoTakenTime?: { timestamp?: unknown } | null;
  creationTime?: { timestamp?: unknown } | null;
  description?: unknown;
  geoData?: GeoData;
  geoDataExif?: GeoData;
  people?: unknown;
  favorited?: unknown;
  trashed?: unknown;
  archived?: unknown;
}

const textOf = (value: unknown): string | undefined =>
  (typeof value === 'string' && value.trim()) || undefined;

/** `undefined` where the JSON is some other program's. */
export function readTakeout(path: string): Sidecar | undefined {
  let takeout: Takeout | null;
  try {
    takeout = JSON.parse(sidecarText(path)) as Takeout | null;
  } catch (error) {
    if (error instanceof SyntaxError) return { flaw: true };
    if (error instanceof Failure) return undefined;
    throw error;
  }
  if (!takeout?.photoTakenTime) return undefined;
  const { photoTakenTime, description, geoData, geoDataExif, favorited, trashed, archived } = takeout;
  const moment = Number(photoTakenTime.timestamp) * 1000;
  const [shown, ofCamera] = [geoData, geoDataExif].map((at) =>
    locationAt(Number(at?.latitude), Number(at?.longitude)),
  );
  const isMoved = shown && ofCamera && JSON.stringify(shown) !== JSON.stringify(ofCamera);
  const people = [takeout.people]
    .flat()
    .flatMap((person) => textOf((person as { name?: unknown } | null | undefined)?.name) ?? []);
  return {
    moment: isMoment(moment) ? moment : undefined,
    uploaded: Number(takeout.creationTime?.timestamp) * 1000 || undefined,
    caption: textOf(description),
    location: shown ?? ofCamera,
    correctedLocation: isMoved ? shown : undefined,
    people: people.length > 0 ? [...new Set(people)] : undefined,
    favourite: favorited === true || undefined,
    shelf: trashed === true ? 'trash' : archived === true ? 'archive' : undefined,
  };
}

/** What the first of the sidecars that speaks of it says. */
export function firstOf<Key extends keyof Sidecar>(
  sidecars: readonly Sidecar[],
  key: Key,
): Sidecar[Key] | undefined {
  for (const sidecar of sidecars) if (sidecar[key] !== undefined) return sidecar[key];
  return undefined;
}
