// The albums of a site, from the photos that are to be on it.
import { basename, dirname } from 'node:path';
import type { Album } from '../../../library/album.js';
import { type Summary, albumAt, foldersOf, summarise } from '../../../library/index/summary.js';
import { sortAsTaken } from '../../../library/order.js';
import { likelySizeOf } from '../../../pictures/sizes.js';
import { clashSuffix, compareNames } from '../../../system/files/names.js';
import { spanInWords } from '../../dates-in-words.js';
import { type Media, photoSlug, slugOf } from './media.js';

export interface SitePhoto extends Media {
  /** Its anchor on the album's pages. */
  id: string;
}

export interface SiteAlbum {
  name: string;
  /** Where its pages are: empty for the front page, else like `albums/travels/iceland/`. */
  folder: string;
  span: string;
  /** How many photos lie in it or below it. */
  count: number;
  /** What its cover is drawn from. */
  covers: Media[];
  items: SitePhoto[];
  albums: SiteAlbum[];
}

const coverChoices = 12;

/** Photos from all through the album, and if it has enough of them, only those that suit a wide frame. */
function coversAmong(all: readonly Media[]): Media[] {
  const shown = all.filter(({ pictures }) => pictures.length > 0);
  const suited = shown.filter(
    ({ photo, clip }) => !clip && likelySizeOf(photo).width >= Math.max(640, likelySizeOf(photo).height),
  );
  const among = suited.length > 1 ? suited : shown;
  const count = Math.min(coverChoices, among.length);
  return Array.from(
    { length: count },
    (_, at) => among[Math.floor((at * among.length) / count)] ?? [],
  ).flat();
}

/** Gives each slug back, with a number after it if it has been given before. */
function numberer(): (slug: string) => string {
  const given = new Set<string>();
  return (slug) => {
    let attempt = 1;
    while (given.has(slug + clashSuffix(attempt))) attempt++;
    given.add(slug + clashSuffix(attempt));
    return slug + clashSuffix(attempt);
  };
}

type Folder = Summary & { media: Media[] };

function foldersHolding(media: readonly Media[], base: string): Map<string, Folder> {
  const folders = new Map<string, Folder>();
  const folderAt = (path: string): Folder => {
    const folder = folders.get(path) ?? { fingerprint: '', folders: [], photos: 0, media: [] };
    if (!folders.has(path) && path !== base && path !== dirname(path))
      folderAt(dirname(path)).folders.push(basename(path));
    folders.set(path, folder);
    return folder;
  };
  for (const each of media) folderAt(dirname(each.photo.path)).media.push(each);
  for (const folder of folders.values()) {
    Object.assign(folder, summarise({ photos: folder.media.map(({ photo }) => photo), broken: [] }));
  }
  return folders;
}

const oldestFirst = (media: Media[]): Media[] => sortAsTaken(media, ({ photo }) => photo);

/** `media` runs oldest first, and lies below `base`. Albums are in the same order as in the library's tree. */
export function siteOf(
  media: readonly Media[],
  { base, title, imagesFolder }: { base: string; title?: string; imagesFolder: string },
): SiteAlbum {
  const folders = foldersHolding(media, base);
  const summaryOf = (path: string): Folder | undefined => folders.get(path);

  const convert = (album: Album, folder: string): [SiteAlbum, Media[]] => {
    // Numbers go by name, so that an address stays the same when dates change the order.
    const slugFor = numberer();
    const byName = album.albums.toSorted((a, b) => compareNames(a.path, b.path));
    const slugs = new Map(byName.map((child) => [child, slugFor(slugOf(child.name, 'album'))]));
    const children = album.albums.map((child) =>
      convert(child, `${folder || 'albums/'}${slugs.get(child) ?? ''}/`),
    );

    const own = oldestFirst(
      foldersOf(album.path, summaryOf, imagesFolder).flatMap((path) => summaryOf(path)?.media ?? []),
    );
    const all = oldestFirst([own, ...children.map(([, below]) => below)].flat());
    const trusted = all
      .map(({ photo }) => photo)
      .filter(({ taken }) => !album.guessed && taken <= (album.date ?? ''));
    const idFor = numberer();
    const items = own.map((each) => ({ ...each, id: `photo-${idFor(photoSlug(each.photo))}` }));
    const albums = children.map(([child]) => child);
    return [
      {
        name: album.name,
        folder,
        span: spanInWords(trusted),
        count: all.length,
        covers: coversAmong(all),
        items,
        albums,
      },
      all,
    ];
  };
  const [site] = convert(albumAt(base, summaryOf, imagesFolder), '');
  return { ...site, name: title ?? site.name };
}
