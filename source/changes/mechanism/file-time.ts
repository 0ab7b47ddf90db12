import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Photo } from '../../library/photo.js';
import { fileTimeOf } from '../../library/scan/listing.js';
import { isSidecarName, isXmpName } from '../../library/scan/records.js';
import { isGuess } from '../../metadata/dates/sources.js';
import { readFile } from '../../metadata/read.js';
import { Failure } from '../../system/errors.js';
import { onDisk } from '../../system/files/names.js';

function isUndated(path: string): boolean {
  try {
    const reading = readFile(path, basename(path));
    return !reading?.captured && !reading?.modified && reading?.moment === undefined;
  } catch (error) {
    if (error instanceof Failure) return false; // An unreadable RAW file is a companion by its name alone.
    throw error;
  }
}

/**
 * Rewriting a file gives it a new time. Where the photo's date, or its tie to a companion, rests on the old one,
 * this gives that time, to be kept inside the file.
 */
export function timeToKeep(photo: Photo, file: string): number | undefined {
  const files = [photo.path, ...photo.companions.filter((path) => !isSidecarName(path))];
  // By the file's time, a date that darktable has made up is told from a correction.
  const mayBeMadeUp = !['exif', 'sidecar'].includes(photo.dateSource) && photo.companions.some(isXmpName);
  const restsOnIt = isGuess(photo) || mayBeMadeUp || (files.length > 1 && files.some(isUndated));
  return restsOnIt ? fileTimeOf(statSync(onDisk(file))) : undefined;
}
