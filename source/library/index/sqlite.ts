// The index as one SQLite file. A ruined file is made anew.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { remembering } from '../../system/collections.js';
import type { Database, Sqlite } from '../../system/database.js';
import type { FolderParts, FolderRow, IndexEngine } from './engine.js';
import type { Summary } from './summary.js';

// Each part lies apart from the others, so that a question touches few pages.
const schema = `
  PRAGMA busy_timeout = 2000;
  PRAGMA page_size = 16384;
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = NORMAL;
  CREATE TABLE IF NOT EXISTS summaries (folder TEXT PRIMARY KEY, summary TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS tables (folder TEXT PRIMARY KEY, bytes BLOB NOT NULL);
  CREATE TABLE IF NOT EXISTS records (folder TEXT PRIMARY KEY, bytes BLOB NOT NULL);`;

const tableFor = { table: 'tables', records: 'records' };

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
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  if (existsSync(ruinedMark(path))) removeSqliteFiles(path);
  const database = new sqlite.Database(path);
  try {
    database.exec(schema);
    return {
      exec: (statements) => database.exec(statements),
      prepare: remembering((statement: string) => database.prepare(statement)),
      close: () => database.close(),
    };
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
    if (!isCorrupt(error)) throw error;
    removeRuined(path);
    open = { path, database: connect(sqlite, path) };
    return use(open.database);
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

function summaryAt(database: Database, folder: string): Summary | undefined {
  const row = database.prepare('SELECT summary FROM summaries WHERE folder = ?').get(keyOf(folder));
  return row ? (JSON.parse((row as { summary: string }).summary) as Summary) : undefined;
}

function partAt(database: Database, folder: string, part: keyof FolderParts): Uint8Array | undefined {
  const row = database.prepare(`SELECT bytes FROM ${tableFor[part]} WHERE folder = ?`).get(keyOf(folder));
  const { bytes } = (row ?? {}) as { bytes?: unknown };
  return bytes instanceof Uint8Array ? bytes : undefined;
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
    const put = (table: string, path: string, value: string | Uint8Array): unknown =>
      database.prepare(`INSERT OR REPLACE INTO ${table} VALUES (?, ?)`).run(keyOf(path), value);
    for (const { path, summary, parts } of rows) {
      put('summaries', path, JSON.stringify(summary));
      if (parts) for (const part of ['table', 'records'] as const) put(tableFor[part], path, parts[part]);
    }
    for (const table of gone.length > 0 ? ['summaries', ...Object.values(tableFor)] : []) {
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
    summaryAt: (folder) => using((database) => summaryAt(database, folder)),
    partAt: (folder, part) => using((database) => partAt(database, folder, part)),
    saveFolders: (rows, gone) => using((database) => saveFolders(database, rows, gone)),
  };
}
