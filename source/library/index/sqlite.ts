// The index as one SQLite file. A ruined file is made anew, and where none can be written, memory stands in.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import type { Database, Sqlite } from '../../system/database.js';
import type { FileRecord } from '../scan/records.js';
import type { FolderRow, IndexEngine } from './engine.js';
import type { Summary } from './summary.js';

// The records lie apart from the summaries, so that reading the tree touches few pages.
const schema = `
  PRAGMA busy_timeout = 2000;
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = NORMAL;
  CREATE TABLE IF NOT EXISTS summaries (folder TEXT PRIMARY KEY, summary TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS records (folder TEXT PRIMARY KEY, records TEXT NOT NULL);`;

let open: { path: string; database: Database } | undefined;

/** Tells the next run to remove the file before it opens it. */
const ruinedMark = (path: string): string => `${path}-ruined`;

export function removeSqliteFiles(path: string): void {
  const database = open?.database;
  open = undefined;
  database?.close();
  for (const file of [path, `${path}-wal`, `${path}-shm`, ruinedMark(path)]) rmSync(file, { force: true });
}

/** libsql holds its file even after `close()`, and Windows removes no file that is held. */
function removeRuined(path: string): void {
  try {
    removeSqliteFiles(path);
  } catch (error) {
    writeFileSync(ruinedMark(path), '');
    throw error;
  }
}

function connect(sqlite: Sqlite, path: string): Database {
  if (path !== ':memory:') {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    if (existsSync(ruinedMark(path))) removeSqliteFiles(path);
  }
  const database = new sqlite.Database(path);
  try {
    database.exec(schema);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

const isCorrupt = (error: unknown): boolean =>
  error instanceof SyntaxError ||
  /malformed|not a database|corrupt|no such (table|column)|utf-?8/i.test(String(error));

function withIndex<T>(sqlite: Sqlite, path: string, use: (database: Database) => T): T {
  try {
    if (open?.path !== path) open = { path, database: connect(sqlite, path) };
    return use(open.database);
  } catch (error) {
    try {
      if (!isCorrupt(error)) throw error;
      removeRuined(path);
      open = { path, database: connect(sqlite, path) };
      return use(open.database);
    } catch {
      // The disk is full or read-only, or another process has held the file for too long.
      open = { path, database: connect(sqlite, ':memory:') };
      return use(open.database);
    }
  }
}

/** JSON's escapes make a path with stray bytes into text that SQLite keeps whole. */
const keyOf = (path: string): string => JSON.stringify(path).slice(1, -1);

function summariesWithin(database: Database, root: string): Map<string, Summary> {
  const prefix = keyOf(root.endsWith(sep) ? root : root + sep);
  const query = `SELECT '[' || coalesce(group_concat('["' || folder || '",' || summary || ']'), '') || ']' AS rows
    FROM summaries WHERE folder = ? OR (folder > ? AND folder < ?)`;
  const { rows } = database.prepare(query).get(keyOf(root), prefix, `${prefix}\u{10ffff}`) as {
    rows: string;
  };
  return new Map(JSON.parse(rows) as [string, Summary][]);
}

function valueAt(
  database: Database,
  table: 'summaries' | 'records',
  column: string,
  folder: string,
): unknown {
  const row = database.prepare(`SELECT ${column} AS json FROM ${table} WHERE folder = ?`).get(keyOf(folder));
  return row ? (JSON.parse((row as { json: string }).json) as unknown) : undefined;
}

function rollBack(database: Database): void {
  try {
    database.exec('ROLLBACK');
  } catch {
    // After some errors, such as a full disk, SQLite has done so itself.
  }
}

function saveFolders(database: Database, rows: readonly FolderRow[], gone: readonly string[]): void {
  database.exec('BEGIN IMMEDIATE');
  try {
    const putSummary = database.prepare('INSERT OR REPLACE INTO summaries VALUES (?, ?)');
    const putRecords = database.prepare('INSERT OR REPLACE INTO records VALUES (?, ?)');
    for (const { path, summary, records } of rows) {
      putSummary.run(keyOf(path), JSON.stringify(summary));
      if (records) putRecords.run(keyOf(path), records);
    }
    for (const table of gone.length > 0 ? ['summaries', 'records'] : []) {
      const remove = database.prepare(`DELETE FROM ${table} WHERE folder = ?`);
      for (const path of gone) remove.run(keyOf(path));
    }
    database.exec('COMMIT');
  } catch (error) {
    rollBack(database);
    throw error;
  }
}

export function inSqlite(sqlite: Sqlite, path: string): IndexEngine {
  const using = <T>(use: (database: Database) => T): T => withIndex(sqlite, path, use);
  return {
    summariesWithin: (root) => using((database) => summariesWithin(database, root)),
    summaryAt: (folder) =>
      using((database) => valueAt(database, 'summaries', 'summary', folder) as Summary | undefined),
    recordsAt: (folder) =>
      using((database) => valueAt(database, 'records', 'records', folder) as FileRecord[] | undefined),
    saveFolders: (rows, gone) => using((database) => saveFolders(database, rows, gone)),
  };
}
