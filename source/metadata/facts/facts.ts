import type { Taken } from '../dates/sources.js';
import type { Format } from '../formats.js';
import type { Tags } from './tags.js';

export interface Location {
  latitude: number;
  longitude: number;
}

/** What is known of a photo, from its own file and its companions. */
export interface Facts extends Taken, Tags {
  format: Format;
  /** As displayed. */
  width: number | null;
  height: number | null;
  /** The EXIF orientation, 1 to 8. */
  orientation: number | null;
  make: string | null;
  model: string | null;
  location: Location | null;
  /** -1 is rejected. */
  rating: number | null;
  title: string | null;
  caption: string | null;
  label: string | null;
  people: readonly string[];
  favourite: boolean;
  /** Those of its texts that are not UTF-8, as the file has them. */
  undecoded?: string[];
}

/** What only `info` and the details panel show. It is read when asked for, and is not in the index. */
export interface Details {
  lens: string | null;
  /** In seconds. */
  exposure: number | null;
  aperture: number | null;
  iso: number | null;
  /** In millimetres. */
  focalLength: number | null;
  /** A clip's length in seconds. */
  duration: number | null;
}
