// The clips that a live site converts. They lie among the previews, and age out with them.
import { rm, utimes } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { entriesIn, previewsFolder, totalBytes } from '../../../pictures/previews/cache.js';
import { produceAtomically } from '../../../system/files/atomic-write.js';
import type { Task } from '../../../system/task.js';
import { convertClip } from '../../clips/convert.js';
import { isWritten } from '../build/media-files.js';
import type { Media } from '../site/media.js';

/** Clips may take half of the cache. It is done before one is added, so that even a larger one can be played. */
async function makeRoom(folder: string, cacheLimit: number): Promise<void> {
  const clips = (await entriesIn(folder)).filter(({ path }) => path.endsWith('.mp4'));
  let total = totalBytes(clips);
  for (const { path, bytes } of clips.sort((a, b) => a.used - b.used)) {
    if (total <= cacheLimit / 2) break;
    await rm(path, { force: true });
    total -= bytes;
  }
}

/** Gives the path of a clip's converted copy. A player drops its request and asks again, so that ends no conversion. */
export function convertedClips(keepLocation: boolean, task: Task): (media: Media) => Promise<string> {
  const folder = join(previewsFolder(), 'clips');
  const underWay = new Map<string, Promise<void>>();
  return async ({ photo, clip = '' }) => {
    const path = join(folder, basename(clip));
    const convert = async (): Promise<void> => {
      await makeRoom(folder, task.settings.cacheLimit);
      await produceAtomically(path, (temporary) => convertClip(photo, temporary, keepLocation, task.signal), {
        private: true,
      });
    };
    if (!underWay.has(path) && !isWritten(folder, basename(clip)))
      underWay.set(
        path,
        convert().finally(() => underWay.delete(path)),
      );
    await underWay.get(path);
    await utimes(path, new Date(), new Date()).catch(() => undefined); // It only records the last use.
    return path;
  };
}
