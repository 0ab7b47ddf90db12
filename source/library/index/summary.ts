// Master dates: what each folder says of itself, and the album tree that follows.
import { basename } from 'node:path';
import { localTime, millisecondsOf } from '../../metadata/dates/wall-clock.js';
import { compareNames, compareText } from '../../system/files/names.js';
import type { Album } from '../album.js';
import type { Broken, Contents } from '../photo.js';
import { inFolder } from '../scan/listing.js';

interface Span {
  earliest: string;
  latest: string;
  /** The path of the latest photo. */
  cover: string;
}

/** All that the tree needs of one folder. */
export interface Summary {
  /** Changes with any of its files. */
  fingerprint: string;
  folders: string[];
  photos: number;
  span?: Span;
  /** The span is of guesses and future dates, for want of better. */
  guessed?: boolean;
  /** When a date that now lies in the future will start to count. */
  expires?: number;
  broken?: Broken[];
}

const day = 86_400_000;

export function summarise(
  { photos, broken }: Contents,
  now = Date.now(),
): Omit<Summary, 'fingerprint' | 'folders'> {
  const horizon = localTime(now + day);
  const dated = photos.filter(({ dateSource }) => dateSource !== 'file');
  const trusted = dated.filter(({ taken }) => taken <= horizon);
  const [first, last] = trusted.length > 0 ? [trusted[0], trusted.at(-1)] : [photos[0], photos.at(-1)];
  const future = dated[trusted.length];
  return {
    photos: photos.length,
    span: first && last && { earliest: first.taken, latest: last.taken, cover: last.path },
    guessed: first && trusted.length === 0,
    expires: future && now + millisecondsOf(future.taken) - millisecondsOf(horizon),
    broken: broken.length > 0 ? broken : undefined,
  };
}

/** Ties go by name, and albums without photos last, in either direction. */
export const siblingOrder =
  (newestFirst: boolean) =>
  (a: Album, b: Album): number =>
    Number(a.date === null) - Number(b.date === null) ||
    compareText(a.date ?? '', b.date ?? '') * (newestFirst ? -1 : 1) ||
    compareNames(a.name, b.name);

/** An album's own folder, and any `images` folder whose photos belong to it. */
export function foldersOf(
  path: string,
  summaryOf: (path: string) => Summary | undefined,
  imagesFolder: string,
): string[] {
  const holdsImages = summaryOf(path)?.folders.includes(imagesFolder);
  return [path, ...(holdsImages ? foldersOf(inFolder(path, imagesFolder), summaryOf, imagesFolder) : [])];
}

export function albumAt(
  path: string,
  summaryOf: (path: string) => Summary | undefined,
  imagesFolder: string,
): Album {
  const albums: Album[] = [];
  const spans: (Span & { guessed?: boolean })[] = [];
  let own = 0;
  for (const folder of foldersOf(path, summaryOf, imagesFolder)) {
    const { folders = [], photos = 0, span, guessed } = summaryOf(folder) ?? {};
    own += photos;
    if (span) spans.push({ ...span, guessed });
    for (const name of folders) {
      if (name !== imagesFolder) albums.push(albumAt(inFolder(folder, name), summaryOf, imagesFolder));
    }
  }
  for (const { date, earliest, cover, guessed } of albums.sort(siblingOrder(true))) {
    if (date && earliest && cover) spans.push({ latest: date, earliest, cover, guessed });
  }
  const guessed = spans.length > 0 && spans.every((span) => span.guessed);
  let latest: Span | undefined;
  let earliest: string | null = null;
  for (const span of guessed ? spans : spans.filter((span) => !span.guessed)) {
    if (!latest || span.latest > latest.latest) latest = span;
    if (earliest === null || span.earliest < earliest) earliest = span.earliest;
  }
  const photos = albums.reduce((sum, album) => sum + album.photos, own);
  return {
    path,
    name: basename(path) || path,
    date: latest?.latest ?? null,
    guessed,
    earliest,
    photos,
    own,
    cover: latest?.cover ?? null,
    albums,
  };
}
