// Files that are only ever appended to, with a line of JSON for each record.
import { Failure } from '../errors.js';

/** The break comes first, to end any line that was cut short. */
export const asJsonLines = (records: readonly object[]): string =>
  records.map((record) => `\n${JSON.stringify(record)}`).join('');

/** A line that a crash or a full disk cut short is passed over. */
export function readJsonLines<T>(text: string): T[] {
  return text.split('\n').flatMap((line) => {
    try {
      return line.startsWith('{') ? (JSON.parse(line) as T) : [];
    } catch {
      return [];
    }
  });
}

export function refuseIfNewer(version: number | undefined, known: number, path: string): void {
  if ((version ?? 0) > known)
    throw new Failure({ path, cause: 'it was written by a newer tintype', remedy: 'Update tintype' });
}
