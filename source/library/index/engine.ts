import type { Summary } from './summary.js';

/** What the index has of a folder besides its summary. */
export interface FolderParts {
  /** Its photos: see `FolderTable`. */
  table: Uint8Array;
  /** What was read from each file, so that after a change only the changed files need be read. */
  records: Uint8Array;
}

export interface FolderRow {
  path: string;
  summary: Summary;
  /** Only where they have changed. */
  parts?: FolderParts;
}

/** A way to keep the index. What is ruined counts as missing; what can't be read or written at all throws. */
export interface IndexEngine {
  summariesWithin: (root: string) => Map<string, Summary>;
  summaryAt: (folder: string) => Summary | undefined;
  partAt: (folder: string, part: keyof FolderParts) => Uint8Array | undefined;
  saveFolders: (rows: readonly FolderRow[], gone: readonly string[]) => void;
}
