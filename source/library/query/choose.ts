// The photos that a command is about: all those of the paths named, or those that its query matches.
import { groupedBy, uniqueBy } from '../../system/collections.js';
import { inTurns } from '../../system/steps.js';
import type { Task } from '../../system/task.js';
import { PhotoList } from '../index/photo-list.js';
import { type Rows, isAmong } from '../index/rows.js';
import { type FolderTable, tablesOf } from '../index/table.js';
import { filesOf } from '../photo.js';
import type { Query } from './parse.js';

/** The photos of one of the paths that were named. The names of their albums count from `library`. */
export interface Source {
  tables: FolderTable[];
  library: string;
}

export interface Chosen {
  /** Oldest first, each once. */
  photos: PhotoList;
  /** The files of the photos that a query passed over. */
  unmatched?: () => string[];
  /** The terms that were to leave photos out, and that no photo has. It is a search of its own. */
  idleExclusions?: () => string[];
}

/** Paths may overlap. Of a folder that is in several tables, this leaves one, with the chosen rows of them all. */
function oneForEachFolder(chosen: Map<FolderTable, Rows>): Map<FolderTable, Rows> {
  for (const tables of groupedBy([...chosen.keys()], ({ folder }) => folder).values()) {
    if (tables.length === 1) continue;
    const photos = tables.flatMap((table) =>
      table.photos().filter((_, row) => isAmong(chosen.get(table) ?? false, row)),
    );
    for (const table of tables) chosen.delete(table);
    for (const table of tablesOf(uniqueBy(photos, ({ path }) => path))) chosen.set(table, true);
  }
  return chosen;
}

export async function choose(
  sources: readonly Source[],
  query: Query | undefined,
  task: Task,
): Promise<Chosen> {
  const all = sources.flatMap(({ tables }) => tables);
  const inOrder = (chosen: Map<FolderTable, Rows>): Promise<PhotoList> =>
    inTurns(
      PhotoList.of(oneForEachFolder(chosen).keys(), (table) => chosen.get(table) ?? false),
      task.signal,
    );
  if (!query) return { photos: await inOrder(new Map(all.map((table) => [table, true]))) };
  const { idleExclusions, rowsMatching, searchedIn } = await import('./matching.js');
  const folders = sources.flatMap(({ tables, library }) => searchedIn(tables, library, task.settings));
  const matches = await inTurns(rowsMatching(folders, query, task.warn), task.signal);
  return {
    photos: await inOrder(new Map(matches)),
    idleExclusions: () => idleExclusions(folders, query),
    unmatched: () =>
      all
        .flatMap((table) => table.photos().filter((_, row) => !isAmong(matches.get(table) ?? false, row)))
        .flatMap(filesOf),
  };
}
