import type { Problem } from '../../system/errors.js';
import { isInstalled, notInstalled, runProgram } from '../../system/programs.js';

/** The program that can decode JPEG XL, if there is one. Many builds of ffmpeg can't. */
export async function jxlProgram(): Promise<'djxl' | 'ffmpeg' | undefined> {
  if (isInstalled('djxl')) return 'djxl';
  // One that fails to list its decoders would fail to use them.
  const decoders = await runProgram('ffmpeg', ['-hide_banner', '-decoders']).catch(() => '');
  return decoders.includes('jpegxl') ? 'ffmpeg' : undefined;
}

export const noJxlProgram: Problem = {
  ...notInstalled('djxl').problem,
  cause: 'JPEG XL is unsupported without djxl, or an ffmpeg that reads it',
};
