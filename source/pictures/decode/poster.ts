import { open as openFile } from 'node:fs/promises';
import type { Sharp } from 'sharp';
import { damaged } from '../../metadata/containers/bytes.js';
import type { Format } from '../../metadata/formats.js';
import { hasStrayBytes, onDisk } from '../../system/files/names.js';
import { runProgram } from '../../system/programs.js';
import { open, pixelsOf } from '../sharp.js';

/** Left to guess, ffmpeg might take a file for a playlist, and open whatever that names. */
const readers: Partial<Record<Format, string[]>> = {
  avi: ['-f', 'avi'],
  mts: ['-f', 'mpegts'],
  mpg: ['-format_whitelist', 'mpeg,mpegvideo'],
  mkv: ['-f', 'matroska'],
  webm: ['-f', 'matroska'],
  wmv: ['-f', 'asf'],
};

/** Leaves alone the frames that are not interlaced. */
export const deinterlace = 'yadif=deint=interlaced';

/** Gives `use` the words with which ffmpeg reads a clip, and any file that must be its standard input. */
export async function withClipInput<Result>(
  path: string,
  format: Format,
  use: (words: string[], input: number | undefined) => Promise<Result>,
): Promise<Result> {
  // An argument can't hold a name that is not UTF-8, so such a file is handed over already open.
  const file = hasStrayBytes(path) ? await openFile(onDisk(path)) : undefined;
  try {
    return await use(
      [...(readers[format] ?? ['-f', 'mov']), '-i', `file:${file ? '/dev/stdin' : path}`],
      file?.fd,
    );
  } finally {
    await file?.close();
  }
}

/** Video's black is 16 of 255, and a tape adds noise. */
async function isBlack(frame: Buffer): Promise<boolean> {
  const { data } = await pixelsOf(open(frame).resize(16, 16, { fit: 'fill' }));
  return data.every((level) => level < 24);
}

/** A frame from near the start of a clip, upright. The very first is often black, and on a tape the first seconds. */
export function posterOf(
  path: string,
  format: Format,
  seconds: number,
  signal?: AbortSignal,
): Promise<Sharp> {
  const output = [
    ...['-frames:v', '1', '-vf', `${deinterlace},scale=round(iw*sar):ih`, '-pix_fmt', 'rgb24'],
    ...['-c:v', 'png', '-compression_level', '0', '-f', 'image2pipe', '-'],
  ];
  return withClipInput(path, format, async (input, file) => {
    let black: Buffer | undefined;
    const later = [...new Set([5, 20].map((start) => Math.min(start, seconds * 0.6)))];
    for (const start of new Set([Math.min(1, seconds / 4), ...later, 0])) {
      const seek = ['-ss', start.toFixed(2)];
      // The others may have no index, and a jump would land between key frames. They are decoded from their start.
      const from = format === 'mp4' || format === 'mov' ? [...seek, ...input] : [...input, ...seek];
      const words = ['-nostdin', '-v', 'error', ...from, ...output];
      const frame = await runProgram('ffmpeg', words, { input: file, signal, timeoutSeconds: 60 });
      if (frame.length > 0 && !(await isBlack(frame))) return open(frame);
      if (frame.length > 0) black ??= frame;
    }
    if (black) return open(black);
    throw damaged('the clip has no frame that ffmpeg can read');
  });
}
