// Reads the files that lie beside a photo and tell of it: XMP sidecars, and Google Takeout's JSON.
import { Failure } from '../system/errors.js';
import { limits } from '../system/limits.js';
import { decodeTextFile } from '../system/text/text.js';
import { withFile } from './containers/bytes.js';
import { type WallClock, isMoment, readDate } from './dates/wall-clock.js';
import { type Labels, labelsInXmp } from './facts/labels.js';
import { locationAt } from './facts/location.js';
import { isOrientation } from './orientation.js';
import { captureDateIn } from './read.js';
import { readXmp } from './xmp/read.js';

export interface Sidecar extends Labels {
  captured?: WallClock;
  /** xmp:CreateDate, which many programs set to when they made the sidecar. */
  created?: WallClock;
  orientation?: number;
  /** Takeout's time, in UTC. */
  moment?: number;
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

export function readXmpSidecar(path: string): Sidecar {
  const xmp = readXmp(sidecarText(path));
  const orientation = Number(xmp.get('tiff:Orientation')?.[0]);
  return {
    ...labelsInXmp(xmp),
    captured: captureDateIn(xmp),
    created: readDate(xmp.get('xmp:CreateDate')?.[0]),
    orientation: isOrientation(orientation) ? orientation : undefined,
  };
}

interface Takeout {
  photoTakenTime?: { timestamp?: unknown } | null;
  description?: unknown;
  geoData?: { latitude?: unknown; longitude?: unknown } | null;
}

/** `undefined` where the JSON is some other program's. */
export function readTakeout(path: string): Sidecar | undefined {
  let takeout: Takeout | null;
  try {
    takeout = JSON.parse(sidecarText(path)) as Takeout | null;
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof Failure) return undefined;
    throw error;
  }
  if (!takeout?.photoTakenTime) return undefined;
  const { photoTakenTime, description, geoData } = takeout;
  const moment = Number(photoTakenTime.timestamp) * 1000;
  return {
    moment: isMoment(moment) ? moment : undefined,
    caption: (typeof description === 'string' && description.trim()) || undefined,
    location: locationAt(Number(geoData?.latitude), Number(geoData?.longitude)),
  };
}
