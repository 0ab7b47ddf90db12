// The index: one for all libraries, with a row for each folder. It is in SQLite, or without that in plain files.
// It is only a cache, so whatever goes wrong with it, reading and saving go on.
import { dirname, join } from 'node:path';
import { findSqlite } from '../../system/database.js';
import { ancestry, exists, filesAt, isWithin, statOf, unlessRefused } from '../../system/files/files.js';
import { ownFolder } from '../../system/files/folders.js';
import type { FolderParts, FolderRow, IndexEngine } from './engine.js';
import { inPlainFiles, removePlainFiles } from './plain-files.js';
import { inSqlite, removeSqliteFiles } from './sqlite.js';
import type { Summary } from './summary.js';

export type { FolderRow };

/** Raise the number whenever a file would be read differently, or a row changes shape. */
const version = 3;

const indexPath = (ending = '', number = version): string =>
  join(ownFolder('cache'), `index-${number}${ending}`);

const versionsSoFar = Array.from({ length: version }, (_, at) => at + 1);

/** What keeps the index here: `libsql`, `node:sqlite` or `plain files`. It opens no file of the index. */
export const indexEngine = (): string => findSqlite()?.name ?? 'plain files';

interface OpenIndex {
  path: string;
  /** It is given up if it can't be read. */
  engine?: IndexEngine;
  /** Once a save has failed, memory stands in. `undefined` is a folder that is gone. */
  unsaved?: Map<string, FolderRow | undefined>;
}

let opened: OpenIndex | undefined;

function open(): OpenIndex {
  const path = indexPath();
  if (opened?.path === path) return opened;
  const sqlite = findSqlite();
  return (opened = { path, engine: sqlite ? inSqlite(sqlite, `${path}.sqlite`) : inPlainFiles(path) });
}

function read<Result>(ask: (engine: IndexEngine) => Result): Result | undefined {
  const index = open();
  try {
    return index.engine && ask(index.engine);
  } catch {
    // Its folder can't be made, or another process has held the file for too long.
    index.engine = undefined;
    return undefined;
  }
}

/** The summaries of a folder and of all below it. */
export function summariesWithin(root: string): Map<string, Summary> {
  const summaries = read((engine) => engine.summariesWithin(root)) ?? new Map<string, Summary>();
  for (const [folder, row] of opened?.unsaved ?? []) {
    if (!row) summaries.delete(folder);
    else if (isWithin(folder, root)) summaries.set(folder, row.summary);
  }
  return summaries;
}

export function summaryAt(folder: string): Summary | undefined {
  const { unsaved } = open();
  return unsaved?.has(folder) ? unsaved.get(folder)?.summary : read((engine) => engine.summaryAt(folder));
}

export function partAt(folder: string, part: keyof FolderParts): Uint8Array | undefined {
  const saved = read((engine) => engine.partAt(folder, part));
  return opened?.unsaved?.get(folder)?.parts?.[part] ?? saved;
}

export function saveFolders(rows: readonly FolderRow[], gone: readonly string[] = []): void {
  if (rows.length + gone.length === 0) return;
  const index = open();
  try {
    if (index.engine && !index.unsaved) return index.engine.saveFolders(rows, gone);
  } catch {
    // The disk is full or read-only, or another process has held the file for too long.
  }
  const unsaved = (index.unsaved ??= new Map<string, FolderRow | undefined>());
  for (const row of rows) unsaved.set(row.path, { ...row, parts: row.parts ?? unsaved.get(row.path)?.parts });
  for (const folder of gone) unsaved.set(folder, undefined);
}

/** After a change to these files or folders: has them looked at again, even by a scan that trusts the index. */
export function distrustAround(paths: readonly string[]): void {
  if (!['', '.sqlite'].some((ending) => unlessRefused(() => exists(indexPath(ending))))) return;
  const above = [...new Set(paths.map((path) => dirname(path)))].flatMap(
    (folder) => ancestry(folder).find(summaryAt) ?? [],
  );
  const below = paths.filter(summaryAt).flatMap((path) => [...summariesWithin(path).keys()]);
  saveFolders(
    [...new Set([...above, ...below])].flatMap((path) => {
      const summary = summaryAt(path);
      return summary && !summary.doubted ? { path, summary: { ...summary, doubted: true } } : [];
    }),
  );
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
  opened = undefined;
  for (const number of versionsSoFar) {
    removeSqliteFiles(indexPath('.sqlite', number));
    removePlainFiles(indexPath('', number));
  }
}
