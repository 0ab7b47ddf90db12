import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { renderEach } from '../../../pictures/render.js';
import { Failure } from '../../../system/errors.js';
import { produceAtomically, writeAtomically } from '../../../system/files/atomic-write.js';
import { statOf } from '../../../system/files/files.js';
import { onDisk } from '../../../system/files/names.js';
import { isInstalled, notInstalled } from '../../../system/programs.js';
import type { Task } from '../../../system/task.js';
import { openClip } from '../../clips/clip.js';
import { convertClip } from '../../clips/convert.js';
import { type Plays, playsInBrowsers } from '../../clips/playable.js';
import { LeftOut } from '../../left-out.js';
import { type Media, asConverted } from '../site/media.js';

/** A power cut can leave a new file empty. */
export const isWritten = (site: string, file: string): boolean => (statOf(join(site, file))?.size ?? 0) > 0;

/** A clip that can't be read is taken to play, and so fails when it is copied, with its true cause. */
export function playsOf({ photo, clip }: Media): Plays {
  try {
    return clip ? playsInBrowsers(photo) : 'yes';
  } catch {
    return 'yes';
  }
}

/** Without ffmpeg, a clip that plays partly is better than none, unless `site` has it converted already. */
export function withPlayableClip(media: Media, keepLocation: boolean, site?: string): Media {
  const plays = playsOf(media);
  if (plays === 'yes') return media;
  const converted = asConverted(media, keepLocation);
  const isThere = site !== undefined && isWritten(site, converted.clip ?? '');
  return plays === 'no' || isThere || isInstalled('ffmpeg') ? converted : media;
}

export function checkConvertible({ isConverted }: Media): void {
  if (!isConverted || isInstalled('ffmpeg')) return;
  throw new LeftOut({
    ...notInstalled('ffmpeg').problem,
    cause: "the clip is left out: browsers can't play it, and converting it needs ffmpeg",
  });
}

/** Clips play without ffmpeg, but have no poster. */
export function withPossiblePosters(media: Media[], warn: Task['warn']): Media[] {
  if (!media.some(({ clip }) => clip) || isInstalled('ffmpeg')) return media;
  warn({
    ...notInstalled('ffmpeg').problem,
    cause: 'clips are shown without a picture, since ffmpeg is not installed',
  });
  return media.map((each) => (each.clip ? { ...each, pictures: [] } : each));
}

/** Renders those that the site lacks. It gives the media back, without its pictures if it is a clip that has no poster. */
export async function writePictures(media: Media, site: string, task: Task): Promise<Media> {
  if (media.pictures.every(({ file }) => isWritten(site, file))) return media;
  try {
    const rendered = await renderEach(media.photo, media.pictures, task);
    for (const [at, { file }] of media.pictures.entries())
      await writeAtomically(join(site, file), rendered[at]?.bytes ?? '');
    return media;
  } catch (error) {
    if (!media.clip || !(error instanceof Failure)) throw error;
    task.warn({ path: media.photo.path, cause: `it is shown without a picture: ${error.message}` });
    return { ...media, pictures: [] };
  }
}

export async function writeClip(
  { photo, clip, isConverted }: Media,
  site: string,
  keepLocation: boolean,
  { signal }: Task,
): Promise<void> {
  if (!clip || isWritten(site, clip)) return;
  if (isConverted)
    return produceAtomically(join(site, clip), (temporary) =>
      convertClip(photo, temporary, keepLocation, signal),
    );
  const content = openClip(photo.path, keepLocation ? 'located' : 'dates');
  await produceAtomically(join(site, clip), (temporary) =>
    writeFile(onDisk(temporary), content.read(), { signal }),
  );
}
