import { withFile } from '../../metadata/containers/bytes.js';
import { readMoi } from '../../metadata/containers/clips/moi.js';
import { failsIfUnreadable, formatOfName } from '../../metadata/formats.js';
import { type Reading, readFile, readingOf } from '../../metadata/read.js';
import { type Sidecar, readTakeout, readXmpSidecar } from '../../metadata/sidecars.js';
import { Failure, type Problem, explain, isMissing } from '../../system/errors.js';
import { splitExtension } from '../../system/files/names.js';
import { type FileEntry, inFolder } from './listing.js';

/** What was read from one file. A file that has nothing to do with photos has none of these. */
export interface FileRecord extends FileEntry {
  reading?: Reading;
  sidecar?: Sidecar;
  /** A THM or MOI file's. It is kept apart from `reading`, which would make it a photo. */
  thumbnail?: Reading;
  problem?: Problem & { isMild?: true };
}

/** XMP; Takeout; Apple's edits; a camera's thumbnail, notes and voice memo; RawTherapee's and DxO's settings. */
const sidecarExtensions = ['.xmp', '.json', '.aae', '.thm', '.moi', '.wav', '.pp3', '.dop'];

export const extensionOf = (name: string): string => splitExtension(name)[1].toLowerCase();

export const isSidecarName = (name: string): boolean => sidecarExtensions.includes(extensionOf(name));

export const isXmpName = (name: string): boolean => extensionOf(name) === '.xmp';

export function readRecord(folder: string, entry: FileEntry): FileRecord {
  const { name, stamp, bytes, time } = entry;
  const path = inFolder(folder, name);
  try {
    if (!isSidecarName(name)) return { name, stamp, bytes, time, reading: readFile(path, name, bytes) };
    if (extensionOf(name) === '.thm') return { ...entry, thumbnail: readFile(path, name, bytes) };
    if (extensionOf(name) === '.moi') {
      const header = withFile(path, readMoi, bytes);
      return { ...entry, thumbnail: header && readingOf(header) };
    }
    if (isXmpName(name)) return { ...entry, sidecar: readXmpSidecar(path) };
    return { ...entry, sidecar: extensionOf(name) === '.json' ? readTakeout(path) : undefined };
  } catch (error) {
    const matters = !isMissing(error) && (formatOfName(name) ?? isXmpName(name));
    const { cause, remedy } = explain(error);
    // Damage lasts until the file changes, but a drive's error or a permission may pass.
    return {
      ...entry,
      stamp: error instanceof Failure ? stamp : '',
      problem: matters
        ? { cause, remedy, isMild: failsIfUnreadable(name) || isXmpName(name) ? undefined : true }
        : undefined,
    };
  }
}
