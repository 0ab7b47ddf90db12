// The outputs that can't carry a seal inside them, such as archives, PDFs and untouched originals. Losing this
// list loses nothing: they then count as someone else's, and replacing one needs --force.
import { type Stats, readFileSync } from 'node:fs';
import { appendFile, mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { digest, realPath, unlessMissing } from '../system/files.js';
import { ownFolder } from '../system/folders.js';
import { readLines } from './journal/lines.js';

export interface LedgerLine {
  version: 1;
  name: string;
  /** Size, modification time and inode. */
  stamp: string;
  /** As in a seal: which photo it is a copy of. */
  origin?: string;
}

/** One list for each folder that has been written to. */
const listFor = (folder: string): string =>
  join(ownFolder('data'), 'outputs', `${digest(realPath(folder))}.jsonl`);

export const ledgerStamp = ({ size, mtimeMs, ino }: Stats): string => `${size}:${Math.round(mtimeMs)}:${ino}`;

export function ledgerOf(folder: string): Map<string, LedgerLine> {
  const lines = readLines<LedgerLine>(unlessMissing(() => readFileSync(listFor(folder), 'utf8')) ?? '');
  return new Map(lines.map((line) => [line.name, line]));
}

export async function addToLedger(folder: string, line: LedgerLine): Promise<void> {
  try {
    await mkdir(dirname(listFor(folder)), { recursive: true, mode: 0o700 });
    await appendFile(listFor(folder), `\n${JSON.stringify(line)}`, { mode: 0o600 });
  } catch {
    // With a read-only home, the output is good all the same.
  }
}
