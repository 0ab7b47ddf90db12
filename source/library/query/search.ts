import { basename, dirname, relative, sep } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Task } from '../../system/task.js';
import { fold } from '../../system/text/text.js';
import { type Album, flatten } from '../album.js';
import { indexedContents } from '../index/last-seen.js';
import { sortAsTaken } from '../order.js';
import type { Photo } from '../photo.js';
import type { Rules } from '../scan/skip.js';
import { type Condition, type Query, isAboutFacts, termsOf } from './parse.js';
import type { Matcher, Term } from './terms.js';

/** A photo, with the texts that words are sought in. The photos of a folder share one `albums`. */
interface PhotoEntry {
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

function photoEntriesOf(photos: readonly Photo[], library: string, rules: Rules): PhotoEntry[] {
  const names = new Map<string, string>();
  return photos.map((photo) => {
    const folder = dirname(photo.path);
    const albums = names.get(folder) ?? albumNames(folder, library, rules);
    names.set(folder, albums);
    const files = [photo.path, ...photo.companions.filter((path) => !/\.(xmp|json|aae)$/i.test(path))].map(
      (path) => basename(path),
    );
    const { tags, tagPaths, people, title, caption } = photo;
    const parents = tagPaths.flatMap((path) => path.split('|'));
    return {
      photo,
      albums,
      own: fold([...files, ...tags, ...parents, ...people, title, caption].filter(Boolean).join('\n')),
    };
  });
}

/** The album names of each source's photos count from its `library`. */
type Sources = readonly { photos: readonly Photo[]; library: string }[];

const photoEntriesAmong = (sources: Sources, rules: Rules): PhotoEntry[] =>
  sources.flatMap(({ photos, library }) => photoEntriesOf(photos, library, rules));

type EntryTest<Of> = (entry: Of) => boolean;

/** `testFor` gives the test of one term. */
function compiled<Of>(
  condition: Condition,
  testFor: (term: Term, negated: boolean) => EntryTest<Of>,
  negated = false,
): EntryTest<Of> {
  if (condition.kind === 'term') return testFor(condition, negated);
  if (condition.kind === 'not') {
    const test = compiled(condition.of, testFor, !negated);
    return (entry) => !test(entry);
  }
  // Facts are quicker to test than texts.
  const parts = condition.of.toSorted((a, b) => Number(isAboutFacts(b)) - Number(isAboutFacts(a)));
  const tests = parts.map((part) => compiled(part, testFor, negated));
  if (tests.length === 1 && tests[0]) return tests[0];
  return condition.kind === 'all'
    ? (entry) => tests.every((test) => test(entry))
    : (entry) => tests.some((test) => test(entry));
}

function photoTest(matcher: Matcher): EntryTest<PhotoEntry> {
  if ('photo' in matcher) return ({ photo }) => matcher.photo(photo);
  let albums = '';
  let inAlbums = false;
  return (entry) => {
    if (entry.albums !== albums) inAlbums = (albums = entry.albums) !== '' && matcher.text(albums);
    return inAlbums || matcher.text(entry.own);
  };
}

/**
 * A `*` or a comma is itself where some photo really has it, and else a wildcard or a list. To leave photos out, both
 * readings count, so that either way the fewer are selected.
 */
function matching(entries: readonly PhotoEntry[], { condition }: Query, warn?: Task['warn']): Photo[] {
  const test = compiled(condition, ({ matcher, literal }, negated): EntryTest<PhotoEntry> => {
    const wide = photoTest(matcher);
    const exact = literal && photoTest(literal.matcher);
    if (!exact || !entries.some(exact)) return wide;
    if (entries.some((entry) => wide(entry) && !exact(entry))) {
      warn?.({
        cause: `some photos have ${literal.written} letter for letter, so ${negated ? 'both they and the others that fit it are left out' : 'only they are matched'}`,
        remedy: 'Quotes mean it letter for letter; OR or a /regular expression/ means the others',
      });
    }
    return negated ? (entry) => exact(entry) || wide(entry) : exact;
  });
  return entries.filter(test).map(({ photo }) => photo);
}

/** A mistyped word that is to be left out leaves out nothing, so that the very photos to spare are selected. */
export function idleExclusions(sources: Sources, { condition }: Query, rules: Rules): string[] {
  const excluded = termsOf(condition).filter(
    ({ term, negated }) =>
      negated && ('text' in term.matcher || /^(tag|camera|person|label)\b/i.test(term.written)),
  );
  const entries = excluded.length > 0 ? photoEntriesAmong(sources, rules) : [];
  return excluded.flatMap(({ term: { matcher, literal, written } }) =>
    [matcher, literal?.matcher].some((one) => one && entries.some(photoTest(one))) ? [] : written,
  );
}

export const matchingAmong = (sources: Sources, query: Query, rules: Rules, warn?: Task['warn']): Photo[] =>
  matching(photoEntriesAmong(sources, rules), query, warn);

export const photosMatching = (
  photos: readonly Photo[],
  query: Query,
  library: string,
  rules: Rules,
): Photo[] => matchingAmong([{ photos, library }], query, rules);

interface AlbumEntry {
  album: Album;
  names: string;
  own: string;
}

const albumEntriesOf = (tree: Album, library: string, rules: Rules): AlbumEntry[] =>
  flatten(tree)
    .filter(({ path }) => path !== library)
    .map((album) => ({ album, names: albumNames(album.path, library, rules), own: fold(album.name) }));

/** An album matches by name alone: every term in its path, and one at least in its own name. */
function matchingAlbums(entries: readonly AlbumEntry[], { condition }: Query): Album[] {
  const terms = termsOf(condition);
  if (terms.some(({ term }) => 'photo' in term.matcher)) return [];
  const isIn = ({ matcher, literal }: Term, names: string): boolean =>
    [matcher, literal?.matcher].some((one) => one && 'text' in one && one.text(names));
  return entries
    .filter(({ own }) => terms.some(({ term, negated }) => !negated && isIn(term, own)))
    .filter(
      compiled(
        condition,
        (term) =>
          ({ names }: AlbumEntry) =>
            isIn(term, names),
      ),
    )
    .map(({ album }) => album);
}

export const albumsMatching = (tree: Album, query: Query, library: string, rules: Rules): Album[] =>
  matchingAlbums(albumEntriesOf(tree, library, rules), query);

export interface Searcher {
  /** Loads the index into memory, a little at a time. Until then a search knows only what has been loaded. */
  warm: () => Promise<void>;
  search: (query: Query) => { albums: Album[]; photos: Photo[] };
}

/** For searching one tree again and again, as a person types. */
export function searcherOf(tree: Album, rules: Rules): Searcher {
  const albums = albumEntriesOf(tree, tree.path, rules);
  const entries: PhotoEntry[] = [];
  let warming: Promise<void> | undefined;
  const load = async (): Promise<void> => {
    let pause = performance.now() + 8;
    // In date order, the final sort has next to nothing to do.
    const holding = flatten(tree).filter(({ own }) => own > 0);
    for (const { path } of holding.sort((a, b) => ((a.date ?? '') < (b.date ?? '') ? -1 : 1))) {
      for (const entry of photoEntriesOf(indexedContents(path, rules)?.photos ?? [], tree.path, rules))
        entries.push(entry);
      if (performance.now() < pause) continue;
      await setImmediate();
      pause = performance.now() + 8;
    }
    sortAsTaken(entries, ({ photo }) => photo);
  };
  return {
    warm: () => (warming ??= load()),
    search: (query) => ({ albums: matchingAlbums(albums, query), photos: matching(entries, query) }),
  };
}
