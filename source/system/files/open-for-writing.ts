import { lstatSync, readdirSync, readlinkSync } from 'node:fs';
import { nameFromBytes } from './names.js';

/** Processes end, descriptors close, and other users' can't be seen. */
function orNone<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

/** The real paths of the files that some program has open for writing. Only Linux tells; elsewhere it is empty. */
export function filesOpenForWriting(): Set<string> {
  const processes = orNone(() => readdirSync('/proc')).filter((name) => /^\d+$/.test(name));
  const descriptors = processes.flatMap((id) =>
    orNone(() => readdirSync(`/proc/${id}/fd`).map((name) => `/proc/${id}/fd/${name}`)),
  );
  // The link's own permissions say how the file was opened.
  return new Set(
    descriptors.flatMap((link) =>
      orNone(() => (lstatSync(link).mode & 0o200 ? [nameFromBytes(readlinkSync(link, 'buffer'))] : [])),
    ),
  );
}
