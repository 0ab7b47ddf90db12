// Locks that the system holds on a file, and gives up when their process ends in any way. SQLite is the usual means
// to one. The others are for where there is none, and shut out SQLite's too: two versions of Node may share a home.
import { spawnSync } from 'node:child_process';
import { closeSync, constants, existsSync, openSync, readFileSync, statSync } from 'node:fs';
import { type Sqlite, findSqlite } from '../database.js';
import { Failure, errorCode } from '../errors.js';

export type Release = () => void;

function bySqlite(sqlite: Sqlite, path: string): Release | undefined {
  const database = new sqlite.Database(path);
  try {
    database.exec('PRAGMA busy_timeout = 0; PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (error) {
    database.close();
    if (/locked|busy/i.test(String(error))) return undefined;
    throw error;
  }
  return () => {
    database.exec('ROLLBACK');
    database.close();
  };
}

/** O_EXLOCK, which Node passes on but does not name. On Windows it is libuv's, and shares the file with nobody. */
const exclusiveFlags: Partial<Record<NodeJS.Platform, number>> = {
  darwin: 0x20,
  freebsd: 0x20,
  netbsd: 0x20,
  openbsd: 0x20,
  win32: 0x1000_0000,
};

function byOpening(path: string, exclusive: number): Release | undefined {
  try {
    const file = openSync(path, constants.O_RDWR | constants.O_NONBLOCK | exclusive);
    return () => closeSync(file);
  } catch (error) {
    if (['EAGAIN', 'EBUSY'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

/** The program locks a file that this process has open, and the lock stays with that after the program has ended. */
function byFlock(path: string): Release | undefined {
  const file = openSync(path, 'a', 0o600);
  const { status, error, stderr } = spawnSync('flock', ['-n', '0'], { stdio: [file, 'ignore', 'pipe'] });
  if (status === 0) return () => closeSync(file);
  closeSync(file);
  if (status === 1 && stderr.length === 0) return undefined;
  const why = errorCode(error) === 'ENOENT' ? 'is not installed' : 'failed';
  throw new Failure({
    cause: `libsql has no binary for this system, and flock ${why}`,
    remedy: 'Use Node 22.13 or later, or install the util-linux package',
  });
}

/** Linux lists every lock. SQLite's are on the bytes from 1 GiB on. */
const isHeldBySqlite = (path: string): boolean =>
  new RegExp(`WRITE .*:${statSync(path, { bigint: true }).ino} ${2 ** 30} `).test(
    readFileSync('/proc/locks', 'latin1'),
  );

/** Keeps the first lock only if `next` can be had too. */
function both(first: Release | undefined, next: () => Release | undefined): Release | undefined {
  if (!first) return undefined;
  let second: Release | undefined;
  try {
    second = next();
  } finally {
    if (!second) first();
  }
  const alsoHeld = second;
  return (
    alsoHeld &&
    (() => {
      alsoHeld();
      first();
    })
  );
}

const nothingHeld: Release = () => undefined;

/** Locks an empty file that exists. `undefined` while someone else has it. */
export function tryLockFile(path: string): Release | undefined {
  const [sqlite, exclusive] = [findSqlite(), exclusiveFlags[process.platform]];
  if (exclusive) return sqlite ? bySqlite(sqlite, path) : byOpening(path, exclusive);
  // On Linux these two kinds don't see each other. So each side takes its own, and only then looks for the other.
  const twin = `${path}-flock`;
  return sqlite
    ? both(bySqlite(sqlite, path), () => (existsSync(twin) ? byFlock(twin) : nothingHeld))
    : both(byFlock(twin), () => (isHeldBySqlite(path) ? undefined : nothingHeld));
}
