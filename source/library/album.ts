export interface Album {
  /** Absolute. */
  path: string;
  name: string;
  /** The master date; null without photos. */
  date: string | null;
  /** The album has only guessed dates, and is marked `~`. */
  guessed: boolean;
  /** The ends of the album's span, as far as they are known: `1962`, `2024-08-14T17:02:55`. */
  earliest: string | null;
  latest: string | null;
  /** How many photos lie in it or below it. */
  photos: number;
  /** How many lie in the album itself. */
  own: number;
  /** The path of its latest photo. */
  cover: string | null;
  /** Newest first. */
  albums: Album[];
}

/** Its master date for a column: `~1962`, ` 2024-08-14`. */
export const masterDate = ({ latest, guessed }: Album): string =>
  (guessed ? '~' : ' ') + (latest?.slice(0, 10) ?? '');

/** The album and all below it, each before its children. */
export function flatten(album: Album, into: Album[] = []): Album[] {
  into.push(album);
  for (const child of album.albums) flatten(child, into);
  return into;
}
