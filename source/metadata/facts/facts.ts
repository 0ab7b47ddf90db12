import type { Format } from '../formats.js';

export type DateSource = 'sidecar' | 'exif' | 'xmp' | 'iptc' | 'video' | 'takeout' | 'name' | 'file';
export type Precision = 'day' | 'month' | 'year';

export interface Taken {
  /** The wall-clock time where the photo was taken: `2024-08-14T17:02:55`. It sorts as text. */
  taken: string;
  /** `+02:00` */
  offset: string | null;
  dateSource: DateSource;
  /** Only where the time of day is unknown. */
  precision?: Precision;
}

export interface Location {
  latitude: number;
  longitude: number;
}

/** What is known of a photo, from its own file and its companions. */
export interface Facts extends Taken {
  format: Format;
  /** As displayed. */
  width: number | null;
  height: number | null;
  /** The EXIF orientation, 1 to 8. */
  orientation: number | null;
  make: string | null;
  model: string | null;
  location: Location | null;
  rating: number | null;
  tags: string[];
  caption: string | null;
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
