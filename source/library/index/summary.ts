// Master dates: what each folder says of itself, and the album tree that follows.
import { basename } from 'node:path';
import { isGuess } from '../../metadata/dates/sources.js';
import {
  firstMomentOf,
  knownPart,
  localTime,
  millisecondsOf,
  dayMilliseconds,
} from '../../metadata/dates/wall-clock.js';
import { compareNames, compareText } from '../../system/files/names.js';
import type { Album } from '../album.js';
import type { Broken, Contents, Photo } from '../photo.js';
import { type Subfolder, inFolder } from '../scan/listing.js';

/** Its ends are written as far as they are known: `1962`, `2024-08-14T17:02:55`. */
interface Span {
  earliest: string;
  latest: string;
  /** The path of the latest photo. */
  cover: string;
  /** It is of guesses that a folder's name suggests or bears out. */
  suggested?: boolean;
}

/** Both are included. They compare as text, and need not be real dates. */
export type Days = [first: string, last: string];

/** All that the tree needs of one folder. */
export interface Summary {
  /** Changes with any of its files. It is empty where the folder must be looked at again. */
  fingerprint: string;
  /** Changes with the settings and the time zone under which it was read. */
  basis?: string;
  /** tintype has changed something there since. */
  doubted?: true;
  folders: string[];
  /** Those of them that are links. */
  links?: Subfolder[];
  photos: number;
  span?: Span;
  /** The days of its first and last photos, guesses and all. */
  days?: Days;
  /** The span is of guesses and future dates, for want of better. */
  guessed?: boolean;
  /** When a date that now lies in the future will start to count. */
  expires?: number;
  broken?: Broken[];
}

/** By the wall clock, which across zones is not the order in which they run. */
function endsOf(photos: readonly Photo[]): [first?: Photo, last?: Photo] {
  let [first, last] = [photos[0], photos[0]];
  for (const photo of photos) {
    if (first && photo.taken < first.taken) first = photo;
    if (last && photo.taken >= last.taken) last = photo;
  }
  return [first, last];
}

export function summarise(
  { photos, broken }: Contents,
  now = Date.now(),
): Omit<Summary, 'fingerprint' | 'folders'> {
  const horizon = localTime(now + dayMilliseconds);
  const dated = photos.filter((photo) => !isGuess(photo));
  const trusted = dated.filter(({ taken }) => taken <= horizon);
  const suggested = trusted.length > 0 ? [] : photos.filter((photo) => photo.suggested);
  const best = [trusted, suggested].find((some) => some.length > 0) ?? photos;
  const [first, last] = endsOf(best);
  const [oldest, newest] = endsOf(photos);
  const [future] = trusted.length < dated.length ? endsOf(dated.filter(({ taken }) => taken > horizon)) : [];
  return {
    photos: photos.length,
    span: first &&
      last && {
        earliest: knownPart(first),
        latest: knownPart(last),
        cover: last.path,
        suggested: best === suggested || undefined,
      },
    days: oldest && newest && [oldest.taken.slice(0, 10), newest.taken.slice(0, 10)],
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

type WeighedSpan = Span & { guessed?: boolean };

/** Known dates beat what folders suggest, which beats files' times. */
const weightOf = ({ guessed, suggested }: WeighedSpan): number => (!guessed ? 2 : suggested ? 1 : 0);

function joined(spans: readonly WeighedSpan[]): WeighedSpan | undefined {
  let whole: WeighedSpan | undefined;
  for (const span of spans) {
    if (!whole || weightOf(span) > weightOf(whole)) whole = span;
    else if (weightOf(span) === weightOf(whole)) {
      const earliest: string = span.earliest < whole.earliest ? span.earliest : whole.earliest;
      whole = { ...(span.latest > whole.latest ? span : whole), earliest };
    }
  }
  return whole;
}

/** Albums by their paths, to be used again for as long as nothing in them changes. */
export type BuiltAlbums = Map<string, { album: Album; span: WeighedSpan | undefined }>;

export function albumAt(
  root: string,
  summaryOf: (path: string) => Summary | undefined,
  imagesFolder: string,
  built?: BuiltAlbums,
): Album {
  const newestFirst = siblingOrder(true);
  const build = (path: string): { album: Album; span: WeighedSpan | undefined } => {
    const known = built?.get(path);
    if (known) return known;
    const below: ReturnType<typeof build>[] = [];
    const spans: WeighedSpan[] = [];
    let own = 0;
    for (const folder of foldersOf(path, summaryOf, imagesFolder)) {
      const { folders = [], photos = 0, span, guessed } = summaryOf(folder) ?? {};
      own += photos;
      if (span) spans.push({ ...span, guessed });
      for (const name of folders) if (name !== imagesFolder) below.push(build(inFolder(folder, name)));
    }
    below.sort((a, b) => newestFirst(a.album, b.album));
    for (const { span } of below) if (span) spans.push(span);
    const span = joined(spans);
    const albums = below.map(({ album }) => album);
    const album = {
      path,
      name: basename(path) || path,
      date: span ? firstMomentOf(span.latest) : null,
      guessed: span?.guessed ?? false,
      earliest: span?.earliest ?? null,
      latest: span?.latest ?? null,
      photos: albums.reduce((sum, { photos }) => sum + photos, own),
      own,
      cover: span?.cover ?? null,
      albums,
    };
    built?.set(path, { album, span });
    return { album, span };
  };
  return build(root).album;
}
