import type { Facts } from '../metadata/facts/facts.js';
import type { Problem } from '../system/errors.js';

/** A picture or clip, with its companions. All paths are absolute. */
export interface Photo extends Facts {
  path: string;
  bytes: number;
  /** Differs whenever the picture may look different: a key for caches. */
  stamp: string;
  companions: string[];
  /** Another photo in its folder has the same name but for the extension. */
  sharesStem?: boolean;
  /** It is an edited copy or the like, and is described by its original's Takeout JSON. */
  borrows?: boolean;
  /** A companion that should be Takeout's JSON, and is not. */
  unread?: string;
  /** The neighbours that gave it its zone, where it knows only UTC. */
  zoneLenders?: string[];
}

export const unreadJson = (path: string): Problem => ({
  path,
  cause: 'it is not valid JSON, so its photo lacks what Google Photos knew of it',
  remedy: 'Mend it, or give the photo its date with tintype set',
});

/** Its own file, then its companions. */
export const filesOf = ({ path, companions }: Pick<Photo, 'path' | 'companions'>): string[] => [
  path,
  ...companions,
];

/** A file that is named or shaped like a photo, and can't be read. */
export interface Broken extends Problem {
  path: string;
  /** It is a warning, and no failure. */
  isMild?: true;
}

/** What lies in an album itself, not below it. Photos run oldest first. */
export interface Contents {
  photos: Photo[];
  broken: Broken[];
}
