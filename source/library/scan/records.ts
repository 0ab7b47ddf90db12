import { formatOfName } from '../../metadata/formats.js';
import { type Reading, readFile } from '../../metadata/read.js';
import { type Sidecar, readTakeout, readXmpSidecar } from '../../metadata/sidecars.js';
import { Failure, type Problem, explain, isMissing } from '../../system/errors.js';
import { splitExtension } from '../../system/files/names.js';
import { type FileEntry, inFolder } from './listing.js';

/** What was read from one file. A file that has nothing to do with photos has none of the three. */
export interface FileRecord extends FileEntry {
  reading?: Reading;
  sidecar?: Sidecar;
  problem?: Problem;
}

const sidecarExtensions = [
  // XMP; Takeout; Apple's edits; a camera's thumbnail and voice memo; RawTherapee's and DxO's settings.
  ...['.xmp', '.json', '.aae', '.thm', '.wav', '.pp3', '.dop'],
  // RAW formats that can't be read here, but must stay with their JPEG.
  ...['.3fr', '.dcr', '.erf', '.gpr', '.iiq', '.kdc', '.mef', '.mos', '.mrw', '.srw', '.x3f'],
];

export const extensionOf = (name: string): string => splitExtension(name)[1].toLowerCase();

export const isSidecarName = (name: string): boolean => sidecarExtensions.includes(extensionOf(name));

export const isXmpName = (name: string): boolean => extensionOf(name) === '.xmp';

export function readRecord(folder: string, entry: FileEntry): FileRecord {
  const { name, stamp, bytes, time } = entry;
  const path = inFolder(folder, name);
  try {
    if (!isSidecarName(name)) return { name, stamp, bytes, time, reading: readFile(path, name, bytes) };
    if (isXmpName(name)) return { ...entry, sidecar: readXmpSidecar(path) };
    return { ...entry, sidecar: extensionOf(name) === '.json' ? readTakeout(path) : undefined };
  } catch (error) {
    const matters = !isMissing(error) && (formatOfName(name) ?? isXmpName(name));
    const { cause, remedy } = explain(error);
    // Damage lasts until the file changes, but a drive's error or a permission may pass.
    return {
      ...entry,
      stamp: error instanceof Failure ? stamp : '',
      problem: matters ? { cause, remedy } : undefined,
    };
  }
}
