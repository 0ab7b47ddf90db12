import { open as openFile } from 'node:fs/promises';
import type { Sharp } from 'sharp';
import { damaged } from '../../metadata/containers/bytes.js';
import { hasStrayBytes, onDisk } from '../../system/files/names.js';
import { runProgram } from '../../system/programs.js';
import { open } from '../sharp.js';

/** A frame from near the start of a clip, upright. The very first is often black. */
export async function posterOf(path: string, seconds: number, signal?: AbortSignal): Promise<Sharp> {
  // An argument can't hold a name that is not UTF-8, so such a file is handed over already open.
  const file = hasStrayBytes(path) ? await openFile(onDisk(path)) : undefined;
  const frameAt = (start: number): Promise<Buffer> => {
    const input = ['-ss', start.toFixed(2), '-f', 'mov', '-i', `file:${file ? '/dev/stdin' : path}`];
    const output = [
      '-frames:v',
      '1',
      '-vf',
      'scale=iw*sar:ih',
      '-pix_fmt',
      'rgb24',
      '-c:v',
      'png',
      '-compression_level',
      '0',
    ];
    const words = ['-nostdin', '-v', 'error', ...input, ...output, '-f', 'image2pipe', '-'];
    return runProgram('ffmpeg', words, { input: file?.fd, signal, timeoutSeconds: 60 });
  };
  try {
    for (const start of new Set([Math.min(1, seconds / 4), 0])) {
      const frame = await frameAt(start);
      if (frame.length > 0) return open(frame);
    }
    throw damaged('the clip has no frame that ffmpeg can read');
  } finally {
    await file?.close();
  }
}
