// Inputs and independent readers for the tests of what leaves the library.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { exiftool } from './program.js';

/** Writes a second of picture and sound, taken at 64.1234° north. `words` go to ffmpeg. */
export function filmClip(path, ...words) {
  const inputs = ['testsrc=d=1:s=96x64:r=10', 'sine=d=1:r=8000'].flatMap((input) => [
    '-f',
    'lavfi',
    '-i',
    input,
  ]);
  const tags = ['location=+64.1234-021.9000/', 'creation_time=2021-06-01T12:00:00Z'];
  const output = ['-pix_fmt', 'yuv420p', ...tags.flatMap((tag) => ['-metadata', tag]), path];
  execFileSync('ffmpeg', ['-v', 'error', ...inputs, ...words, ...output]);
  return path;
}

export const hasClipLocation = (path) =>
  readFileSync(path).includes('64.123') ||
  Object.keys(exiftool(path, '-ee')).some((tag) => /GPS|Location/.test(tag));
