// Makes an MP4 that every browser plays, from any clip that ffmpeg reads.
import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import type { Photo } from '../../library/photo.js';
import { takenAt, momentOf } from '../../metadata/dates/wall-clock.js';
import { readFile } from '../../metadata/read.js';
import { deinterlace, withClipInput } from '../../pictures/decode/poster.js';
import { Failure } from '../../system/errors.js';
import { onDisk } from '../../system/files/names.js';
import { withScratch } from '../../system/files/scratch.js';
import { runProgram } from '../../system/programs.js';
import { LeftOut } from '../left-out.js';

/** The best first. Some systems' ffmpeg is built without x264. */
const encoders = new Map([
  ['libx264', ['-preset', 'veryfast', '-crf', '22']],
  ['libopenh264', ['-b:v', '6M']],
  ['libvpx-vp9', ['-deadline', 'realtime', '-cpu-used', '6', '-crf', '32', '-b:v', '0']],
]);

async function findEncoder(): Promise<string[]> {
  const listed = (await runProgram('ffmpeg', ['-v', 'error', '-encoders'])).toString().split(/\s+/);
  const found = [...encoders].find(([name]) => listed.includes(name));
  if (!found) throw new Failure({ cause: 'this ffmpeg can write neither H.264 nor VP9' });
  return ['-c:v', found[0], ...found[1]];
}

let encoder: Promise<string[]> | undefined;

/** ffmpeg uses every core by itself. */
const inTurn = pLimit(2);

/** Square pixels, at most 1,920 on the longer side, and sides that are even, as H.264 needs. */
const shrink = 'min(1,1920/max(iw*sar,ih))';
const scale = `scale=w='max(2,2*round(iw*sar*${shrink}/2))':h='max(2,2*round(ih*${shrink}/2))':out_range=tv`;

const signed = (degrees: number): string => (degrees < 0 ? '' : '+') + degrees.toFixed(5);

function tagsFor(photo: Photo, keepLocation: boolean): string[] {
  const { location } = photo;
  const moment = momentOf(photo);
  return [
    ...(moment > 0 && photo.dateSource !== 'file' ? [`creation_time=${takenAt(moment)}Z`] : []),
    ...(keepLocation && location
      ? [`location=${signed(location.latitude)}${signed(location.longitude)}/`]
      : []),
  ].flatMap((tag) => ['-metadata', tag]);
}

async function runFfmpeg(
  photo: Photo,
  out: string,
  keepLocation: boolean,
  signal: AbortSignal,
): Promise<void> {
  const output = [
    // The frames' side data goes too, since camcorders keep the location there.
    ...['-map', '0:V:0', '-map', '0:a:0?', '-map_metadata', '-1', '-map_chapters', '-1'],
    ...['-vf', `${deinterlace},${scale},setsar=1,format=yuv420p,sidedata=delete`, '-color_range', 'tv'],
    ...(await (encoder ??= findEncoder())),
    ...['-c:a', 'aac', '-ac', '2', '-ar', '48000', '-max_muxing_queue_size', '4096'],
    // Without this, a clip that states no rate of frames is given a thousand a second.
    ...(['mkv', 'webm', 'wmv'].includes(photo.format) ? ['-vsync', 'vfr'] : []),
    ...tagsFor(photo, keepLocation),
    ...['-movflags', '+faststart', '-f', 'mp4', `file:${out}`],
  ];
  await withClipInput(photo.path, photo.format, (input, file) =>
    runProgram('ffmpeg', ['-nostdin', '-v', 'error', ...input, ...output], { input: file, signal }),
  );
  if (!readFile(out, 'converted')?.seconds)
    throw new Failure({ cause: 'it has no frame that ffmpeg can read' });
}

/** The copy keeps the photo's date, and nothing else but its location, if that is asked for. */
export function convertClip(
  photo: Photo,
  to: string,
  keepLocation: boolean,
  signal: AbortSignal,
): Promise<void> {
  // It is made elsewhere first, since ffmpeg can't be given a name that is not UTF-8.
  const convert = async (scratch: string): Promise<void> => {
    const made = join(scratch, 'clip.mp4');
    await runFfmpeg(photo, made, keepLocation, signal).catch((error: unknown) => {
      if (!(error instanceof Failure) || signal.aborted) throw error;
      throw new LeftOut({
        cause: `the clip is left out: browsers can't play it, and it could not be converted (${error.problem.cause})`,
      });
    });
    await writeFile(onDisk(to), createReadStream(made, { highWaterMark: 1 << 20 }), { signal });
  };
  return inTurn(() => {
    signal.throwIfAborted();
    return withScratch(convert);
  });
}
