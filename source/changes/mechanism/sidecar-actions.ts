import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { stemKey } from '../../library/companions/grouping.js';
import { type Photo, filesOf } from '../../library/photo.js';
import { isSidecarName, isXmpName } from '../../library/scan/records.js';
import { formatOfName, kindOf } from '../../metadata/formats.js';
import { readXmpSidecar, sidecarText } from '../../metadata/sidecars.js';
import { type Properties, withProperties } from '../../metadata/xmp/write.js';
import { Failure, explain, isExplained } from '../../system/errors.js';
import { nameKey, onDisk } from '../../system/files/names.js';
import type { FileAction } from './plan.js';

/** The XMP sidecars that are named for one of these files of a photo, or for their stem. */
export function xmpSidecarsOf({ companions }: Pick<Photo, 'companions'>, files: readonly string[]): string[] {
  const names = files.map((path) => basename(path)).flatMap((name) => [nameKey(name), stemKey(name)]);
  return companions.filter((path) => isXmpName(path) && names.includes(stemKey(basename(path))));
}

/** Those for any of its files. darktable's further versions are not among them. */
export const allXmpSidecarsOf = (photo: Photo): string[] =>
  xmpSidecarsOf(photo, [photo.path, ...photo.companions.filter((path) => !isSidecarName(path))]);

/**
 * Writes to every one of the sidecars, so that no program reads a stale one, or else makes `FILE.ext.xmp`.
 * The text is worked out now, so that a sidecar that can't be read fails on a dry run too.
 */
export function sidecarActions(
  sidecars: readonly string[],
  file: string,
  properties: Properties | ((sidecar?: string) => Properties),
): FileAction[] {
  const textFor = (path: string | undefined): string => {
    try {
      return withProperties(
        path === undefined ? '' : sidecarText(path),
        typeof properties === 'function' ? properties(path) : properties,
      );
    } catch (error) {
      throw new Failure(explain(error, path));
    }
  };
  const content = (path?: string) => (temporary: string) => writeFile(onDisk(temporary), textFor(path));
  for (const path of sidecars) textFor(path);
  if (sidecars.length === 0)
    return [{ kind: 'create', path: `${file}.xmp`, content: content(), madeFrom: file }];
  return sidecars.map((path) => ({ kind: 'replace', path, content: content(path) }));
}

/**
 * For a picture that is being rewritten. digiKam and others copy its orientation into the sidecar, and then heed
 * that copy. Where there is a RAW file, a sidecar named for the stem is that file's.
 */
export function orientationInStep(photo: Photo, file: string, orientation: number): FileAction[] {
  const hasRaw = filesOf(photo).some(
    (path) => kindOf(formatOfName(path) ?? 'jpeg') === 'raw' && path !== file,
  );
  return xmpSidecarsOf(photo, [file])
    .filter((path) => !hasRaw || stemKey(basename(path)) === nameKey(basename(file)))
    .flatMap((path) => {
      try {
        if ((readXmpSidecar(path).orientation ?? orientation) === orientation) return [];
        return sidecarActions([path], file, { 'tiff:Orientation': String(orientation) });
      } catch (error) {
        if (isExplained(error)) return []; // No program heeds a sidecar that can't be read.
        throw error;
      }
    });
}
