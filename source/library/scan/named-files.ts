import { listNames } from '../../system/files/files.js';
import { familyOf } from '../companions/sidecar-names.js';
import { contentsOf } from '../contents.js';
import type { Contents } from '../photo.js';
import { listFolder } from './listing.js';
import { readRecord } from './records.js';

/** Reads some files of a folder and those that might be their companions, and none of the rest. */
export function readFamilies(folder: string, wanted: readonly string[], names = listNames(folder)): Contents {
  const families = new Set(wanted.map(familyOf));
  const named = new Set(wanted);
  const related = names.filter(
    (name) => families.has(familyOf(name)) && (named.has(name) || !name.startsWith('._')),
  );
  return contentsOf(
    folder,
    listFolder(folder, related).files.map((entry) => readRecord(folder, entry)),
  );
}
