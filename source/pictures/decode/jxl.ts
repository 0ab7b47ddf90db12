// JPEG XL, which sharp can't read, through djxl or else ffmpeg. Both turn the picture upright.
import { copyFile, readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Sharp } from 'sharp';
import { damaged } from '../../metadata/containers/bytes.js';
import { codestreamOf } from '../../metadata/containers/images/jxl.js';
import { Failure } from '../../system/errors.js';
import { listNames } from '../../system/files/files.js';
import { hasStrayBytes, onDisk } from '../../system/files/names.js';
import { withScratch } from '../../system/files/scratch.js';
import { runProgram } from '../../system/programs.js';
import { open } from '../sharp.js';
import { bareTiff } from './bare-tiff.js';
import { jxlProgram, noJxlProgram } from './jxl-programs.js';
import type { OpenFile } from './open-file.js';

interface Job {
  input: string;
  /** An empty folder, in which the program runs. */
  cwd: string;
  signal?: AbortSignal;
  timeoutSeconds: number;
}

/** Without this, a lossy picture that had a profile comes out linear, with few tones in its shadows. */
const inSrgb = '--color_space=RGB_D65_SRG_Rel_SRG';

/** Several times quicker than a PNG, which djxl compresses. But a PPM has no transparency. */
async function asPpm(job: Job): Promise<Sharp | undefined> {
  await runProgram('djxl', [job.input, 'plain.ppm', '--icc_out=plain.icc', inSrgb], job);
  const file = await readFile(join(job.cwd, 'plain.ppm'));
  const [head, kind, width, height] =
    /^P([56])\s(\d+)\s(\d+)\s255\s/.exec(file.toString('latin1', 0, 40)) ?? [];
  if (!head) return undefined;
  const colours = kind === '6' ? 3 : 1;
  const profile = listNames(job.cwd).includes('plain.icc')
    ? await readFile(join(job.cwd, 'plain.icc'))
    : undefined;
  const size = { width: Number(width), height: Number(height) };
  return open(bareTiff(file.subarray(head.length), size, colours, profile, { colours }), { unlimited: true });
}

async function asPng(job: Job): Promise<Sharp | undefined> {
  await runProgram('djxl', [job.input, 'frame.png'], job);
  // Some versions write an animation as numbered files.
  const [first] = listNames(job.cwd)
    .filter((name) => name.endsWith('.png'))
    .sort();
  return first === undefined ? undefined : open(await readFile(join(job.cwd, first)));
}

async function byFfmpeg(job: Job): Promise<Sharp | undefined> {
  const output = ['-frames:v', '1', '-c:v', 'png', '-compression_level', '0', '-f', 'image2pipe', '-'];
  const input = ['-nostdin', '-v', 'error', '-f', 'jpegxl_pipe', '-i', `file:${job.input}`];
  const frame = await runProgram('ffmpeg', [...input, ...output], job);
  return frame.length > 0 ? open(frame) : undefined;
}

export async function decodeJxl({ path, parse }: OpenFile, signal?: AbortSignal): Promise<Sharp> {
  const program = await jxlProgram();
  if (!program) throw new Failure(noJxlProgram);
  const { isPlain } = await parse((bytes) => codestreamOf(bytes));
  const ways = program === 'djxl' ? [...(isPlain ? [asPpm] : []), asPng, byFfmpeg] : [byFfmpeg];
  return withScratch(async (cwd) => {
    // An argument can't hold a name that is not UTF-8.
    const input = hasStrayBytes(path) ? join(cwd, 'copy.jxl') : resolve(path);
    if (hasStrayBytes(path)) await copyFile(onDisk(path), input);
    let complaints = '';
    for (const way of ways) {
      try {
        const image = await way({ input, cwd, signal, timeoutSeconds: 300 });
        if (image) return image;
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        complaints += error.message;
      }
    }
    if (/truncated|unexpected end/i.test(complaints)) throw damaged('the JPEG XL is cut short');
    throw new Failure({
      cause: `this JPEG XL is unsupported by the installed ${program}`,
      remedy: 'Try a newer version, or open it in another program to see that it is sound',
    });
  });
}
