// The trash of a full disk, version 1. With no room for a slot, a deleted file stays in its folder under a hidden name,
// which takes none: `.tintype-trash1-TIME-N-NAME`. TIME is milliseconds since 1970 in base 36, and N is one photo's.
import { basename, dirname, join } from 'node:path';
import { groupedBy } from '../../system/collections.js';
import { listNames } from '../../system/files/files.js';

const pattern = /^\.tintype-trash1-(?<time>[0-9a-z]+)-(?<number>\d+)-(?<name>.+)$/s;

export const isSetAside = (name: string): boolean => pattern.test(name);

let count = 0;

/** Gives the function that names the files of one photo. */
export function setAsideNamer(): (path: string) => string {
  const start = `.tintype-trash1-${Date.now().toString(36)}-${++count}-`;
  return (path) => join(dirname(path), start + basename(path));
}

export interface SetAside {
  time: number;
  files: { name: string; at: string }[];
}

export function setAsideIn(folder: string): SetAside[] {
  const found = listNames(folder).flatMap((hidden) => {
    const { time = '', number = '', name } = pattern.exec(hidden)?.groups ?? {};
    return name ? { time: parseInt(time, 36), number, name, at: join(folder, hidden) } : [];
  });
  return [...groupedBy(found, ({ time, number }) => `${time}/${number}`).values()].map((files) => ({
    time: files[0]?.time ?? 0,
    files,
  }));
}
