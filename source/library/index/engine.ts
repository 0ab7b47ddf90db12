import type { FileRecord } from '../scan/records.js';
import type { Summary } from './summary.js';

export interface FolderRow {
  path: string;
  summary: Summary;
  /** The folder's records as JSON, where they have changed. */
  records?: string;
}

/** A way to keep the index. That is only a cache, so whatever goes wrong with it, reading and saving go on. */
export interface IndexEngine {
  summariesWithin: (root: string) => Map<string, Summary>;
  summaryAt: (folder: string) => Summary | undefined;
  recordsAt: (folder: string) => FileRecord[] | undefined;
  saveFolders: (rows: readonly FolderRow[], gone: readonly string[]) => void;
}
