import { createRequire } from 'node:module';
import type Libsql from 'libsql';

export type Database = Libsql.Database;

/** Opens an SQLite file, or `:memory:`. The native library loads only now. */
export function openDatabase(path: string): Database {
  const Sqlite = createRequire(import.meta.url)('libsql') as typeof Libsql;
  return new Sqlite(path);
}
