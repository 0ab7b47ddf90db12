import type { Size } from '../../system/settings/values.js';
import type { WallClock } from '../dates/wall-clock.js';
import type { Location } from '../facts/facts.js';
import type { Format } from '../formats.js';
import type { Bytes } from './bytes.js';

/** What a clip says of itself. */
export interface Movie {
  /** The movie header's creation time, in milliseconds since 1970, UTC. */
  created?: number;
  /** A creation date with its zone, as Apple writes it. */
  zoned?: string;
  /** The wall clock, in containers that hold that and not UTC, or that name their zone apart. */
  clock?: WallClock;
  seconds?: number;
  make?: string;
  model?: string;
  location?: Location;
}

/** What each container's reader finds: the picture's shape, and the blocks of metadata, still unread. */
export interface Header {
  format: Format;
  /** As stored. */
  size?: Size;
  /** The container's own turn, as an EXIF orientation. Where there is one, the EXIF tag turns nothing. */
  turn?: number;
  /** A bare EXIF block, starting at its byte-order mark. */
  exif?: Buffer;
  xmp?: Buffer;
  iptc?: Buffer;
  movie?: Movie;
  /** tintype's note, in containers that don't keep it in the EXIF block. */
  note?: string;
  /** Progressive or interlaced, so that a decoder must hold the whole picture. */
  interlaced?: boolean;
  animated?: boolean;
  /** A TIFF with more pages after the first. */
  paged?: boolean;
}

export interface Container {
  /** Looks at the first 64 bytes. */
  matches: (start: Buffer) => boolean;
  read: (bytes: Bytes, name: string) => Header | undefined;
}
