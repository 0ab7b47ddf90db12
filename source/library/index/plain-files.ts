// The index where there is no SQLite: a file for each folder, with its path and summary on the first line and its
// records on the second. A file is replaced in one step, so runs need no lock. One that is ruined counts as missing.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { withFile } from '../../metadata/containers/bytes.js';
import { temporaryBeside } from '../../system/files/atomic-write.js';
import { digest, isWithin, listNames } from '../../system/files/files.js';
import type { FileRecord } from '../scan/records.js';
import type { FolderRow, IndexEngine } from './engine.js';
import type { Summary } from './summary.js';

/** The content of files that could not be written, by their paths. */
const unwritten = new Map<string, string>();

/** The disk may be full or read-only, or the file gone or ruined. For a cache, all of those come to the same. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Enough for most summaries, so that a tree is read without its records. */
const startBytes = 4096;

const contentOf = (file: string): string => unwritten.get(file) ?? readFileSync(file, 'utf8');

function headingIn(file: string): [folder: string, summary: Summary] | undefined {
  return attempt(() => {
    const start = unwritten.get(file) ?? withFile(file, (bytes) => bytes.read(0, startBytes).toString());
    const [line = ''] = (start.includes('\n') ? start : contentOf(file)).split('\n', 1);
    const { path, summary } = JSON.parse(line) as Partial<FolderRow>;
    return typeof path === 'string' && summary ? [path, summary] : undefined;
  });
}

const recordsIn = (file: string): string => attempt(() => contentOf(file).split('\n')[1]) ?? '';

function write(file: string, content: string): void {
  const temporary = temporaryBeside(file);
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(temporary, content, { mode: 0o600 });
    renameSync(temporary, file);
    unwritten.delete(file);
  } catch {
    unwritten.set(file, content);
    attempt(() => rmSync(temporary, { force: true }));
  }
}

export function removePlainFiles(index: string): void {
  unwritten.clear();
  rmSync(index, { recursive: true, force: true });
}

export function inPlainFiles(index: string): IndexEngine {
  // JSON's escapes keep apart two paths that differ only in stray bytes.
  const fileFor = (folder: string): string => join(index, digest(JSON.stringify(folder)));
  return {
    summariesWithin(root) {
      const names = (attempt(() => listNames(index)) ?? []).filter((name) => !name.startsWith('.'));
      const files = new Set([...names.map((name) => join(index, name)), ...unwritten.keys()]);
      const headings = [...files].map(headingIn).filter((heading) => heading !== undefined);
      return new Map(headings.filter(([folder]) => isWithin(folder, root)));
    },
    summaryAt: (folder) => headingIn(fileFor(folder))?.[1],
    recordsAt: (folder) => attempt(() => JSON.parse(recordsIn(fileFor(folder))) as FileRecord[]),
    saveFolders(rows, gone) {
      for (const { path, summary, records = recordsIn(fileFor(path)) } of rows)
        write(fileFor(path), `${JSON.stringify({ path, summary })}\n${records}`);
      for (const file of gone.map(fileFor)) {
        unwritten.delete(file);
        attempt(() => rmSync(file, { force: true }));
      }
    },
  };
}
