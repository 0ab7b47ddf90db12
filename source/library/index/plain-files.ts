// The index where there is no SQLite: a file for each folder. Its first line has the path and the summary; the table
// and the records follow. A file is replaced in one step, so runs need no lock.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { withFile } from '../../metadata/containers/bytes.js';
import { temporaryBeside } from '../../system/files/atomic-write.js';
import { digest, isWithin, listNames } from '../../system/files/files.js';
import type { FolderParts, IndexEngine } from './engine.js';
import type { Summary } from './summary.js';

interface Heading {
  path: string;
  summary: Summary;
  tableBytes: number;
}

/** The file may be gone or ruined. For a cache, those come to the same. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Enough for most summaries, so that a tree is read without its photos. */
const startBytes = 4096;

const headingOf = (content: Buffer): Partial<Heading> =>
  JSON.parse(content.toString('utf8', 0, content.indexOf('\n'))) as Partial<Heading>;

function headingIn(file: string): [folder: string, summary: Summary] | undefined {
  return attempt(() => {
    const start = withFile(file, (bytes) => Buffer.from(bytes.read(0, startBytes)));
    const { path, summary } = headingOf(start.includes('\n') ? start : readFileSync(file));
    return typeof path === 'string' && summary ? [path, summary] : undefined;
  });
}

function partsIn(file: string): FolderParts | undefined {
  return attempt(() => {
    const content = readFileSync(file);
    const { tableBytes = 0 } = headingOf(content);
    const rest = content.subarray(content.indexOf('\n') + 1);
    // A table is kept for long, and must not keep the records with it.
    return { table: Uint8Array.from(rest.subarray(0, tableBytes)), records: rest.subarray(tableBytes) };
  });
}

function write(file: string, content: Buffer): void {
  const temporary = temporaryBeside(file);
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(temporary, content, { mode: 0o600 });
    renameSync(temporary, file);
  } catch (error) {
    attempt(() => rmSync(temporary, { force: true }));
    throw error;
  }
}

export const removePlainFiles = (index: string): void => rmSync(index, { recursive: true, force: true });

export function inPlainFiles(index: string): IndexEngine {
  // JSON's escapes keep apart two paths that differ only in stray bytes.
  const fileFor = (folder: string): string => join(index, digest(JSON.stringify(folder)));
  return {
    summariesWithin(root) {
      const names = (attempt(() => listNames(index)) ?? []).filter((name) => !name.startsWith('.'));
      const headings = names.map((name) => headingIn(join(index, name))).filter((one) => one !== undefined);
      return new Map(headings.filter(([folder]) => isWithin(folder, root)));
    },
    summaryAt: (folder) => headingIn(fileFor(folder))?.[1],
    partAt: (folder, part) => partsIn(fileFor(folder))?.[part],
    saveFolders(rows, gone) {
      for (const { path, summary, parts = partsIn(fileFor(path)) } of rows) {
        const heading: Heading = { path, summary, tableBytes: parts?.table.length ?? 0 };
        const line = Buffer.from(`${JSON.stringify(heading)}\n`);
        write(fileFor(path), Buffer.concat(parts ? [line, parts.table, parts.records] : [line]));
      }
      for (const folder of gone) rmSync(fileFor(folder), { force: true });
    },
  };
}
