// Searches for albums, for photos that are in no index, and for both again and again as a person types.
import { groupedBy } from '../../system/collections.js';
import { type Steps, atOnce } from '../../system/steps.js';
import type { Task } from '../../system/task.js';
import { fold } from '../../system/text/text.js';
import { type Album, flatten } from '../album.js';
import { PhotoList } from '../index/photo-list.js';
import { isAmong } from '../index/rows.js';
import type { Days } from '../index/summary.js';
import { type FolderTable, tablesOf } from '../index/table.js';
import type { Photo } from '../photo.js';
import type { Rules } from '../scan/skip.js';
import { albumNames, combined, daysTest, rowsMatching, searchedIn } from './matching.js';
import { type Query, termsOf } from './parse.js';
import type { Term } from './terms.js';

/** The paths of those that match. The names of each photo's albums count from its `library`. */
export function pathsMatching(
  found: readonly { photo: Photo; library: string }[],
  query: Query,
  { settings, warn }: { settings: Rules; warn?: Task['warn'] },
): Set<string> {
  const folders = [...groupedBy(found, ({ library }) => library)].flatMap(([library, some]) =>
    searchedIn(tablesOf(some.map(({ photo }) => photo)), library, settings),
  );
  const matches = [...atOnce(rowsMatching(folders, query, warn))];
  return new Set(matches.flatMap(([table, rows]) => table.paths().filter((_, row) => isAmong(rows, row))));
}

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
function matchingAlbums(entries: () => readonly AlbumEntry[], { condition }: Query): Album[] {
  const terms = termsOf(condition);
  if (terms.some(({ term }) => 'facet' in term.matcher)) return [];
  const isIn = ({ matcher, literal }: Term, names: string): boolean =>
    [matcher, literal?.matcher].some((one) => one && 'text' in one && one.text(names));
  const test = combined(condition, (term) => (names: string) => isIn(term, names));
  return entries()
    .filter(({ own, names }) => terms.some(({ term, negated }) => !negated && isIn(term, own)) && test(names))
    .map(({ album }) => album);
}

export const albumsMatching = (
  within: { tree: Album },
  query: Query,
  library: string,
  rules: Rules,
): Album[] => matchingAlbums(() => albumEntriesOf(within.tree, library, rules), query);

export type Searcher = (query: Query) => Steps<{ albums: Album[]; photos: PhotoList }>;

/** It puts all the photos in order once, so that a search has only to pick from them. */
export function* searcherOf(
  tree: Album,
  tables: readonly FolderTable[],
  daysOf: (folder: string) => Days | undefined,
  rules: Rules,
): Steps<Searcher> {
  const albums = albumEntriesOf(tree, tree.path, rules);
  yield;
  const folders = searchedIn(tables, tree.path, rules).map((folder) => ({
    ...folder,
    days: daysOf(folder.table.folder),
  }));
  const all = yield* PhotoList.of(tables);
  return function* (query) {
    const isWanted = daysTest(query);
    const wanted = folders.filter(({ days }) => !days || isWanted(days));
    const photos = all.only(yield* rowsMatching(wanted, query));
    return { albums: matchingAlbums(() => albums, query), photos };
  };
}
