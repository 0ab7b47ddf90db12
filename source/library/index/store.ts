// The index: one for all libraries, with a row for each folder. It is in SQLite, or without that in plain files.
import { join } from 'node:path';
import { findSqlite } from '../../system/database.js';
import { filesAt, statOf } from '../../system/files/files.js';
import { ownFolder } from '../../system/files/folders.js';
import type { FileRecord } from '../scan/records.js';
import type { FolderRow, IndexEngine } from './engine.js';
import { inPlainFiles, removePlainFiles } from './plain-files.js';
import { inSqlite, removeSqliteFiles } from './sqlite.js';
import type { Summary } from './summary.js';

export type { FolderRow };

/** Raise the number whenever a file would be read differently, or a row changes shape. */
const version = 2;

const indexPath = (ending = '', number = version): string =>
  join(ownFolder('cache'), `index-${number}${ending}`);

const versionsSoFar = Array.from({ length: version }, (_, at) => at + 1);

/** What keeps the index here: `libsql`, `node:sqlite` or `plain files`. It opens no file of the index. */
export const indexEngine = (): string => findSqlite()?.name ?? 'plain files';

function engine(): IndexEngine {
  const sqlite = findSqlite();
  return sqlite ? inSqlite(sqlite, indexPath('.sqlite')) : inPlainFiles(indexPath());
}

/** The summaries of a folder and of all below it. */
export const summariesWithin = (root: string): Map<string, Summary> => engine().summariesWithin(root);

export const summaryAt = (folder: string): Summary | undefined => engine().summaryAt(folder);

export const recordsAt = (folder: string): FileRecord[] | undefined => engine().recordsAt(folder);

export function saveFolders(rows: readonly FolderRow[], gone: readonly string[] = []): void {
  if (rows.length + gone.length > 0) engine().saveFolders(rows, gone);
}

/** Of both kinds, since another version of Node may have left the other, and with those of earlier releases. */
export const indexBytes = (): number =>
  versionsSoFar
    .flatMap((number) => [
      indexPath('.sqlite', number),
      indexPath('.sqlite-wal', number),
      ...filesAt(indexPath('', number)),
    ])
    .reduce((sum, path) => sum + (statOf(path)?.size ?? 0), 0);

export function removeIndex(): void {
  for (const number of versionsSoFar) {
    removeSqliteFiles(indexPath('.sqlite', number));
    removePlainFiles(indexPath('', number));
  }
}
