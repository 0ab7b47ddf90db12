import type { Facts } from '../metadata/facts/facts.js';
import type { Problem } from '../system/errors.js';

/** A picture or clip, with its companions. All paths are absolute. */
export interface Photo extends Facts {
  path: string;
  bytes: number;
  /** Differs whenever the picture may look different: a key for caches. */
  stamp: string;
  companions: string[];
}

/** Its own file, then its companions. */
export const filesOf = ({ path, companions }: Pick<Photo, 'path' | 'companions'>): string[] => [
  path,
  ...companions,
];

/** A file that is named or shaped like a photo, and can't be read. */
export interface Broken extends Problem {
  path: string;
}

/** What lies in an album itself, not below it. Photos run oldest first. */
export interface Contents {
  photos: Photo[];
  broken: Broken[];
}
