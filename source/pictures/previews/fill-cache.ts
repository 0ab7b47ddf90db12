import { kindOf } from '../../metadata/formats.js';
import { reasonOf } from '../../system/errors.js';
import { isInstalled } from '../../system/programs.js';
import { type Report, type Task, done, eachFile, leftOut, skipped } from '../../system/task.js';
import { counted } from '../../system/text/text.js';
import { jxlProgram, noJxlProgram } from '../decode/jxl-programs.js';
import { Previews, type PreviewSource, previewSides } from './previews.js';

const usualBytes = { tile: 50_000, screen: 650_000 };

/** Fills the browser's cache: with tiles and, where the limit has room for them all, with full-screen previews. */
export async function fillPreviews(photos: readonly PreviewSource[], task: Task): Promise<Report> {
  const { cacheLimit } = task.settings;
  const previews = new Previews(cacheLimit);
  const roomForBoth = photos.length * (usualBytes.tile + usualBytes.screen) <= cacheLimit;
  const sides = roomForBoth ? [previewSides.tile, previewSides.screen] : [previewSides.tile];
  if (photos.length * usualBytes.tile > cacheLimit) {
    task.warn({
      cause: `the cache may not hold the previews of ${counted(photos.length, 'photo')}`,
      remedy: 'Raise the cacheLimit setting',
    });
  }
  const posters = isInstalled('ffmpeg');
  const files = await eachFile(task, 'Making previews', photos, async (photo) => {
    if (kindOf(photo.format) === 'clip' && !posters) return skipped(photo.path, 'a clip needs ffmpeg');
    if (sides.every((side) => previews.has(photo, side))) return skipped(photo.path, 'up to date');
    if (photo.format === 'jxl' && !(await jxlProgram())) return leftOut(photo.path, reasonOf(noJxlProgram));
    return done(photo.path, task.dryRun ? [] : await previews.fill(photo, sides, task.signal));
  });
  await previews.cache.settled();
  return { change: null, files };
}
