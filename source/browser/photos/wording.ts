// Albums and photos, in the words that the screen shows.
import { basename, relative, sep } from 'node:path';
import { type Album, flatten } from '../../library/album.js';
import type { Photo } from '../../library/photo.js';
import { isGuess } from '../../metadata/dates/sources.js';
import { dateText } from '../../metadata/dates/wall-clock.js';
import { formatOfName, kindOf } from '../../metadata/formats.js';
import { counted, grouped } from '../../system/text/text.js';
import type { Option } from '../core/dialogs/dialog.js';
import { photosIn } from './state/current.js';
import type { Tile } from './state/slices.js';

/** The albums that lead from the library to a path. */
export const trailTo = (path: string, root: string): string =>
  (relative(root, path) || basename(root)).split(sep).join(' › ');

const months = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** The year first, and only as much as is known. */
const partsOf = (date: string): string[] =>
  [date.slice(0, 4), months[Number(date.slice(5, 7)) - 1], Number(date.slice(8, 10))].flatMap((part) =>
    part ? String(part) : [],
  );

/** `12–19 Aug 2024`, `28 Jul – 3 Aug 2024`, `Mar 1987 – Dec 2024`, `1962`. */
export function spanOfDates({ earliest, latest, guessed }: Album): string | undefined {
  if (!earliest || !latest) return undefined;
  const [first, last] = [partsOf(earliest), partsOf(latest)];
  const length = Math.min(first.length, last.length, first[0] === last[0] ? 3 : 2);
  const [from, to] = [first.slice(0, length), last.slice(0, length)];
  const differs = from.findIndex((part, at) => part !== to[at]);
  const words = (parts: string[]): string => parts.toReversed().join(' ');
  const start = differs < 0 ? '' : words(from.slice(differs)) + (differs === 2 ? '–' : ' – ');
  return (guessed ? '~' : '') + start + words(to);
}

const albumCounts = new WeakMap<Album, number>();

export function countsOf(album: Album): string {
  const below = albumCounts.get(album) ?? flatten(album).length - 1;
  albumCounts.set(album, below);
  return photosAndAlbums(album.photos, below);
}

export const photosAndAlbums = (photos: number, albums: number): string =>
  counted(photos, 'photo') + (albums > 0 ? ` · ${counted(albums, 'album')}` : '');

/** To the minute at most. */
export const takenText = (photo: Photo): string => (isGuess(photo) ? '~' : '') + dateText(photo).slice(0, 16);

export const dimensionsOf = ({ width, height }: Photo): string | undefined =>
  width && height ? `${width}×${height}` : undefined;

/** A word for what is more than an ordinary picture. */
export function badgeOf({ format, companions }: Photo): string | undefined {
  const own = { picture: undefined, raw: 'RAW', clip: '▸clip' }[kindOf(format)];
  const beside = companions.flatMap((name) => formatOfName(name) ?? []).map(kindOf);
  return own ?? (beside.includes('raw') ? '+RAW' : beside.includes('clip') ? 'live' : undefined);
}

/** `DSC_0412.jpg`, `3 photos`, `Iceland (214 photos)`. */
export function describeTargets(tiles: readonly Tile[]): string {
  const [first] = tiles;
  const photos = counted(photosIn(tiles), 'photo');
  const albums = tiles.filter(({ kind }) => kind === 'album').length;
  if (first && tiles.length === 1) return basename(first.path) + (albums > 0 ? ` (${photos})` : '');
  return albums > 0
    ? `${photos}, in ${counted(albums, 'album')}${albums < tiles.length ? ' and beside' : ''}`
    : photos;
}

/** For a menu. */
export const albumOptions = (tree: Album): (Option & { path: string })[] =>
  flatten(tree).map(({ path, name, photos }) => ({
    path,
    label: relative(tree.path, path) || name,
    aside: grouped(photos),
  }));
