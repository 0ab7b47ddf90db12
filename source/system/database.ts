// SQLite: from libsql where that has a binary, else from Node 22.13 or later. Some systems have neither.
import { createRequire } from 'node:module';
import { withoutNodeWarnings } from './warnings.js';

/** What the two have in common. */
export interface Database {
  exec: (statements: string) => void;
  prepare: (statement: string) => {
    get: (...values: string[]) => unknown;
    run: (...values: (string | Uint8Array)[]) => unknown;
  };
  close: () => void;
}

export interface Sqlite {
  name: 'libsql' | 'node:sqlite';
  Database: new (path: string) => Database;
}

function load(): Sqlite | undefined {
  try {
    return { name: 'libsql', Database: createRequire(import.meta.url)('libsql') as Sqlite['Database'] };
  } catch {
    // It is not installed, or has no binary that runs here.
    const own = withoutNodeWarnings(() => process.getBuiltinModule('node:sqlite')) as
      { DatabaseSync: Sqlite['Database'] } | undefined;
    return own && { name: 'node:sqlite', Database: own.DatabaseSync };
  }
}

let loaded: { sqlite: Sqlite | undefined } | undefined;

/** The native library loads only now. */
export const findSqlite = (): Sqlite | undefined => (loaded ??= { sqlite: load() }).sqlite;
