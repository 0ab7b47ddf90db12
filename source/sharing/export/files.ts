// What goes out for one photo, wherever it is going.
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import { type Photo, filesOf } from '../../library/photo.js';
import { kindOf } from '../../metadata/formats.js';
import { usualExtension } from '../../pictures/output-formats.js';
import { render } from '../../pictures/render.js';
import { likelySizeOf, sizeInBox, sizeInWords } from '../../pictures/sizes.js';
import { Failure, explain } from '../../system/errors.js';
import { onDisk, splitExtension } from '../../system/files/names.js';
import { isTiny } from '../../system/settings/values.js';
import type { FileResult, Task } from '../../system/task.js';
import { LeftOut } from '../left-out.js';
import { isPhoto, type OtherFile } from './backup.js';
import type { ExportOptions } from './options.js';

/** The content of one output. */
export interface ExportFile {
  length: number;
  modified: Date;
  read: () => Iterable<Buffer> | AsyncIterable<Buffer>;
}

export interface ExportRules extends Omit<ExportOptions, 'out'> {
  /** The most bytes that a photo may take. */
  allowance: (photo: Photo) => number;
  /** Only one output is wanted: no companions, and a clip's poster if a format is named. */
  single: boolean;
}

const staysClip = (photo: Photo, { single, format }: ExportRules): boolean =>
  kindOf(photo.format) === 'clip' && !(single && format);

export const originalsOf = (photo: Photo | OtherFile, { single }: ExportRules): string[] =>
  single ? [photo.path] : filesOf(photo);

export function namesOf(photo: Photo | OtherFile, rules: ExportRules): string[] {
  if (rules.originals || !isPhoto(photo)) return originalsOf(photo, rules).map((path) => basename(path));
  const name = basename(photo.path);
  return [staysClip(photo, rules) ? name : splitExtension(name)[0] + usualExtension(rules.format ?? 'jpeg')];
}

/** Opens the file now, so that one that can't be read fails alone, before an archive has begun on it. */
export async function originalFile(path: string): Promise<ExportFile> {
  const file = await open(onDisk(path)).catch((error: unknown) => {
    throw new Failure(explain(error, path));
  });
  const { size, mtime } = await file.stat().finally(() => file.close());
  return {
    length: size,
    modified: mtime,
    read: () => createReadStream(onDisk(path), { highWaterMark: 1 << 20 }),
  };
}

/** The moment at which this computer's clock showed the photo's time, so that file managers show that time. */
const shownAsTaken = ({ taken }: Photo): Date => new Date(Math.max(0, new Date(taken).getTime()));

/** Why a photo won't go out at all, where that is known without reading it. */
export function checkAllowed(photo: Photo | OtherFile, rules: ExportRules): void {
  if (rules.originals || !isPhoto(photo) || !staysClip(photo, rules) || photo.bytes <= rules.allowance(photo))
    return;
  throw new LeftOut({
    cause: `the clip is too large for ${rules.email ? 'the message' : '--max-bytes'}, and is left out`,
  });
}

/** In the order of `namesOf`. */
export async function exportFilesOf(
  photo: Photo | OtherFile,
  rules: ExportRules,
  { signal, warn }: Pick<Task, 'signal' | 'warn'>,
): Promise<ExportFile[]> {
  if (rules.originals || !isPhoto(photo)) return Promise.all(originalsOf(photo, rules).map(originalFile));
  const metadata = rules.strip ? 'none' : rules.keepLocation ? 'located' : 'dates';
  const modified = rules.strip ? new Date() : shownAsTaken(photo);
  if (staysClip(photo, rules)) {
    const { openClip } = await import('../clips/clip.js');
    const corrected = ['sidecar', 'takeout', 'exif'].includes(photo.dateSource) ? photo : undefined;
    return [{ ...openClip(photo.path, metadata, corrected), modified }];
  }
  const { size, mode, quality, format = 'jpeg' } = rules;
  const options = { size, mode, quality, format, metadata, signal, warn } as const;
  const limit = rules.allowance(photo);
  const { bytes } = await (limit === Infinity
    ? render(photo, { ...options, quick: true })
    : (await import('./max-bytes.js')).renderWithinBytes(photo, options, limit));
  return [{ length: bytes.length, modified, read: () => [bytes] }];
}

/** For the report, where the size asked for is doubtful: the size of the photo, and that of its copy. */
export function sizesOf(photo: Photo | OtherFile, rules: ExportRules): Pick<FileResult, 'before' | 'after'> {
  const { size, mode } = rules;
  if (!size || !isTiny(size) || !isPhoto(photo) || !photo.width || staysClip(photo, rules)) return {};
  const shape = likelySizeOf(photo);
  return { before: sizeInWords(shape), after: sizeInWords(sizeInBox(shape, size, mode)) };
}
