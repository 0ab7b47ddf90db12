import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { stemKey } from '../../library/companions/grouping.js';
import { type Photo, filesOf } from '../../library/photo.js';
import { isSidecarName, isXmpName } from '../../library/scan/records.js';
import { formatOfName, kindOf } from '../../metadata/formats.js';
import { readXmpSidecar, sidecarText } from '../../metadata/sidecars.js';
import { heldBy } from '../../metadata/xmp/held.js';
import { type Loss, type SidecarChange, sidecarWith } from '../../metadata/xmp/sidecar-text.js';
import { Failure, type Problem, explain, isExplained } from '../../system/errors.js';
import { nameKey, onDisk, splitExtension } from '../../system/files/names.js';
import type { Task } from '../../system/task.js';
import type { FileAction } from './plan.js';

/** The XMP sidecars that are named for one of these files of a photo, or for their stem. */
export function xmpSidecarsOf({ companions }: Pick<Photo, 'companions'>, files: readonly string[]): string[] {
  const names = files.map((path) => basename(path)).flatMap((name) => [nameKey(name), stemKey(name)]);
  return companions.filter((path) => isXmpName(path) && names.includes(stemKey(basename(path))));
}

const mediaOf = (photo: Pick<Photo, 'path' | 'companions'>): string[] => [
  photo.path,
  ...photo.companions.filter((path) => !isSidecarName(path)),
];

/** Those for any of its files. darktable's further versions are not among them. */
export const allXmpSidecarsOf = (photo: Pick<Photo, 'path' | 'companions'>): string[] =>
  xmpSidecarsOf(photo, mediaOf(photo));

const kindOfName = (path: string): string | undefined => {
  const format = formatOfName(path);
  return format && kindOf(format);
};

/** One sidecar to write. */
export interface SidecarTarget {
  path: string;
  /** Where its text is now. A new one has none. */
  from?: string;
  /** Where the file that it is for is now. */
  subject: string;
}

/**
 * Every sidecar that some files of a photo have, so that no program reads a stale one, and a new one for each that
 * other programs would list on its own.
 */
export function sidecarTargets(
  photo: Photo,
  { settings }: Pick<Task, 'settings'>,
  files = mediaOf(photo),
): SidecarTarget[] {
  // A sidecar that is named for the stem is Adobe's, which makes them for RAW files.
  const ofStem = mediaOf(photo).find((file) => kindOfName(file) === 'raw') ?? photo.path;
  const namedFor = (sidecar: string): string | undefined =>
    files.find((file) => nameKey(basename(file)) === stemKey(basename(sidecar)));
  const targets: SidecarTarget[] = xmpSidecarsOf(photo, files).map((from) => ({
    path: from,
    from,
    subject: namedFor(from) ?? ofStem,
  }));
  if (targets.some(({ from = '' }) => !namedFor(from))) return targets;
  // Two photos with one stem can't share a sidecar, and that of `a.cr2.jpg` would be taken for `a.cr2`'s.
  if (settings.sidecarNames === 'lightroom' && !photo.sharesStem && !formatOfName(splitExtension(ofStem)[0]))
    return [...targets, { path: `${splitExtension(ofStem)[0]}.xmp`, subject: ofStem }];
  const lacking = files.filter(
    (file) =>
      (file === photo.path || ['raw', 'picture'].includes(kindOfName(file) ?? '')) &&
      !targets.some(({ subject }) => subject === file),
  );
  return [...targets, ...lacking.map((subject) => ({ path: `${subject}.xmp`, subject }))];
}

const warnings: Record<Loss, Problem> = {
  undecodedText: {
    cause:
      "text that isn't UTF-8, here and in any photo like it, is left out of the sidecar, so darktable and digiKam won't show it",
    remedy:
      'If tintype info shows it right, run tintype config codePage windows-1252; else try windows-1250 or macroman. The next set then adds it',
  },
  keywordAfterComma: {
    cause: 'darktable reads a tag in a sidecar only as far as its comma, here and in any photo like it',
    remedy: 'To see it whole there, replace it with a tag that has no comma',
  },
  otherColours: {
    cause: 'it had several colours in darktable, and loses them all, as does any photo like it',
    remedy: 'To keep them, run tintype undo',
  },
};

/** Each is given once for a task. */
const warned = new WeakMap<Task['warn'], Loss[]>();

/** What a sidecar is to hold. */
export function textOfSidecar(
  photo: Photo,
  { from, subject }: SidecarTarget,
  change: SidecarChange,
  { warn }: Pick<Task, 'warn'>,
): string {
  try {
    const { text, losses } = sidecarWith(
      from ? sidecarText(from) : '',
      photo,
      [...new Set([subject, photo.path])].map(heldBy),
      change,
    );
    const given = warned.get(warn) ?? [];
    for (const loss of losses) if (!given.includes(loss)) warn({ path: subject, ...warnings[loss] });
    warned.set(warn, [...new Set([...given, ...losses])]);
    return text;
  } catch (error) {
    throw new Failure(explain(error, from));
  }
}

/** Leaves out those that would not change. A sidecar that can't be read fails now, and so on a dry run too. */
export function sidecarActions(
  photo: Photo,
  targets: readonly SidecarTarget[],
  change: SidecarChange,
  task: Pick<Task, 'warn'>,
): FileAction[] {
  return targets.flatMap((target): FileAction[] => {
    const { path, from, subject } = target;
    const text = (): string => textOfSidecar(photo, target, change, task);
    const content = (temporary: string): Promise<void> => writeFile(onDisk(temporary), text());
    if (text() === (from && sidecarText(from))) return [];
    return [
      from ? { kind: 'replace', path: from, content } : { kind: 'create', path, content, madeFrom: subject },
    ];
  });
}

/** The sidecars that describe a picture's pixels. Where there is a RAW file, one named for the stem is that file's. */
export function sidecarsOfPixels(photo: Photo, file: string): string[] {
  const hasRaw = filesOf(photo).some((path) => kindOfName(path) === 'raw' && path !== file);
  return xmpSidecarsOf(photo, [file]).filter(
    (path) => !hasRaw || stemKey(basename(path)) === nameKey(basename(file)),
  );
}

/** For a picture that is being rewritten. digiKam and others copy its orientation into the sidecar, and then heed that. */
export function orientationInStep(photo: Photo, file: string, orientation: number): FileAction[] {
  return sidecarsOfPixels(photo, file).flatMap((path) => {
    try {
      if ((readXmpSidecar(path).orientation ?? orientation) === orientation) return [];
      const change = { properties: { 'tiff:Orientation': String(orientation) } };
      return sidecarActions(photo, [{ path, from: path, subject: file }], change, { warn: () => undefined });
    } catch (error) {
      if (isExplained(error)) return []; // No program heeds a sidecar that can't be read.
      throw error;
    }
  });
}
