import { basename, dirname, relative, sep } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fold } from '../system/text.js';
import { type Album, flatten } from './album.js';
import { byDate } from './contents.js';
import { indexedContents } from './indexed.js';
import type { Photo } from './photo.js';
import type { Query } from './query.js';
import type { Rules } from './skip.js';

/** A photo, with the texts that words are sought in. The photos of a folder share one `albums`. */
interface Card {
  photo: Photo;
  albums: string;
  own: string;
}

/** The library's own name is left out, or a word of it would match everything. */
const albumNames = (folder: string, library: string, { imagesFolder }: Rules): string =>
  fold(
    relative(library, folder)
      .split(sep)
      .filter((name) => name !== imagesFolder && name !== '..')
      .join('\n'),
  );

function cardsOf(photos: readonly Photo[], library: string, rules: Rules): Card[] {
  const names = new Map<string, string>();
  return photos.map((photo) => {
    const folder = dirname(photo.path);
    const albums = names.get(folder) ?? albumNames(folder, library, rules);
    names.set(folder, albums);
    const files = [photo.path, ...photo.companions.filter((path) => !/\.(xmp|json|aae)$/i.test(path))].map(
      (path) => basename(path),
    );
    return {
      photo,
      albums,
      own: fold([...files, ...photo.tags, ...(photo.caption ? [photo.caption] : [])].join('\n')),
    };
  });
}

function matching(cards: readonly Card[], query: Query): Photo[] {
  // Facts are quicker to test than texts.
  const terms = query.toSorted((a, b) => Number('text' in a) - Number('text' in b));
  const tests = terms.map((term): ((card: Card) => boolean) => {
    if ('photo' in term) return ({ photo }) => term.photo(photo) !== term.negated;
    let albums = '';
    let inAlbums = false;
    return (card) => {
      if (card.albums !== albums) inAlbums = (albums = card.albums) !== '' && term.text(albums);
      return (inAlbums || term.text(card.own)) !== term.negated;
    };
  });
  return tests.reduce((left, test) => left.filter(test), cards).map(({ photo }) => photo);
}

export const photosMatching = (
  photos: readonly Photo[],
  query: Query,
  library: string,
  rules: Rules,
): Photo[] => matching(cardsOf(photos, library, rules), query);

interface AlbumCard {
  album: Album;
  names: string;
  own: string;
}

const albumCardsOf = (tree: Album, library: string, rules: Rules): AlbumCard[] =>
  flatten(tree)
    .filter(({ path }) => path !== library)
    .map((album) => ({ album, names: albumNames(album.path, library, rules), own: fold(album.name) }));

/** An album matches by name alone: every term in its path, and one at least in its own name. */
function matchingAlbums(cards: readonly AlbumCard[], query: Query): Album[] {
  const words = query.filter((term) => 'text' in term);
  if (words.length < query.length) return [];
  return cards
    .filter(({ own }) => words.some(({ text, negated }) => !negated && text(own)))
    .filter(({ names }) => words.every(({ text, negated }) => text(names) !== negated))
    .map(({ album }) => album);
}

export const albumsMatching = (tree: Album, query: Query, library: string, rules: Rules): Album[] =>
  matchingAlbums(albumCardsOf(tree, library, rules), query);

export interface Searcher {
  /** Loads the index into memory, a little at a time. Until then a search knows only what has been loaded. */
  warm: () => Promise<void>;
  search: (query: Query) => { albums: Album[]; photos: Photo[] };
}

/** For searching one tree again and again, as a person types. */
export function searcherOf(tree: Album, rules: Rules): Searcher {
  const albums = albumCardsOf(tree, tree.path, rules);
  const cards: Card[] = [];
  let warming: Promise<void> | undefined;
  const load = async (): Promise<void> => {
    let pause = performance.now() + 8;
    // In date order, the final sort has next to nothing to do.
    const holding = flatten(tree).filter(({ own }) => own > 0);
    for (const { path } of holding.sort((a, b) => ((a.date ?? '') < (b.date ?? '') ? -1 : 1))) {
      for (const card of cardsOf(indexedContents(path, rules)?.photos ?? [], tree.path, rules))
        cards.push(card);
      if (performance.now() < pause) continue;
      await setImmediate();
      pause = performance.now() + 8;
    }
    cards.sort((a, b) => byDate(a.photo, b.photo));
  };
  return {
    warm: () => (warming ??= load()),
    search: (query) => ({ albums: matchingAlbums(albums, query), photos: matching(cards, query) }),
  };
}
