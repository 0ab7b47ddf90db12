// The index: one SQLite file for all libraries, with a row for each folder. It is only a cache, so whatever goes
// wrong with it, the work goes on: a ruined file is made anew, and where none can be written, memory stands in.
import { mkdirSync, rmSync } from 'node:fs';
import { join, sep } from 'node:path';
import { type Database, openDatabase } from '../../system/database.js';
import { ownFolder } from '../../system/files/folders.js';
import type { FileRecord } from '../scan/records.js';
import type { Summary } from './summary.js';

/** Raise the number whenever a file would be read differently, or a row changes shape. */
export const indexPath = (): string => join(ownFolder('cache'), 'index-1.sqlite');

export interface FolderRow {
  path: string;
  summary: Summary;
  /** The folder's records as JSON, where they have changed. */
  records?: string;
}

// The records lie apart from the summaries, so that reading the tree touches few pages.
const schema = `
  PRAGMA busy_timeout = 2000;
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = NORMAL;
  CREATE TABLE IF NOT EXISTS summaries (folder TEXT PRIMARY KEY, summary TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS records (folder TEXT PRIMARY KEY, records TEXT NOT NULL);`;

let open: { path: string; database: Database } | undefined;

function connect(path: string): Database {
  if (path !== ':memory:') mkdirSync(ownFolder('cache'), { recursive: true, mode: 0o700 });
  const database = openDatabase(path);
  database.exec(schema);
  return database;
}

export function removeIndex(): void {
  open?.database.close();
  open = undefined;
  for (const ending of ['', '-wal', '-shm']) rmSync(indexPath() + ending, { force: true });
}

const isCorrupt = (error: unknown): boolean =>
  error instanceof SyntaxError ||
  /malformed|not a database|corrupt|no such (table|column)|utf-?8/i.test(String(error));

function withIndex<T>(use: (database: Database) => T): T {
  const path = indexPath();
  try {
    if (open?.path !== path) open = { path, database: connect(path) };
    return use(open.database);
  } catch (error) {
    try {
      if (!isCorrupt(error)) throw error;
      removeIndex();
      open = { path, database: connect(path) };
      return use(open.database);
    } catch {
      // The disk is full or read-only, or another process has held the file for too long.
      open = { path, database: connect(':memory:') };
      return use(open.database);
    }
  }
}

/** JSON's escapes make a path with stray bytes into text that SQLite keeps whole. */
const keyOf = (path: string): string => JSON.stringify(path).slice(1, -1);

/** The summaries of a folder and of all below it. */
export function summariesWithin(root: string): Map<string, Summary> {
  const prefix = keyOf(root.endsWith(sep) ? root : root + sep);
  const query = `SELECT '[' || coalesce(group_concat('["' || folder || '",' || summary || ']'), '') || ']' AS rows
    FROM summaries WHERE folder = ? OR (folder > ? AND folder < ?)`;
  return withIndex((database) => {
    const { rows } = database.prepare(query).get(keyOf(root), prefix, `${prefix}\u{10ffff}`) as {
      rows: string;
    };
    return new Map(JSON.parse(rows) as [string, Summary][]);
  });
}

function valueAt(table: 'summaries' | 'records', column: string, folder: string): unknown {
  return withIndex((database) => {
    const row = database
      .prepare(`SELECT ${column} AS json FROM ${table} WHERE folder = ?`)
      .get(keyOf(folder));
    return row ? (JSON.parse((row as { json: string }).json) as unknown) : undefined;
  });
}

export const summaryAt = (folder: string) => valueAt('summaries', 'summary', folder) as Summary | undefined;

export const recordsAt = (folder: string) =>
  valueAt('records', 'records', folder) as FileRecord[] | undefined;

export function saveFolders(rows: readonly FolderRow[], gone: readonly string[] = []): void {
  if (rows.length + gone.length === 0) return;
  withIndex((database) => {
    database.exec('BEGIN IMMEDIATE');
    const putSummary = database.prepare('INSERT OR REPLACE INTO summaries VALUES (?, ?)');
    const putRecords = database.prepare('INSERT OR REPLACE INTO records VALUES (?, ?)');
    try {
      for (const { path, summary, records } of rows) {
        putSummary.run(keyOf(path), JSON.stringify(summary));
        if (records) putRecords.run(keyOf(path), records);
      }
      for (const table of gone.length > 0 ? ['summaries', 'records'] : []) {
        const remove = database.prepare(`DELETE FROM ${table} WHERE folder = ?`);
        for (const path of gone) remove.run(keyOf(path));
      }
      database.exec('COMMIT');
    } finally {
      if (database.inTransaction) database.exec('ROLLBACK');
    }
  });
}
