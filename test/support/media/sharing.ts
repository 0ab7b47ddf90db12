// Inputs and independent readers for the tests of what leaves the library.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { onTestFinished } from 'vitest';
import { picture, xmpPacket } from '../pictures.js';
import { exiftool, launch } from '../program.js';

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

/** Red, green and blue as stored, at a place given as shares of the width and height. */
export async function colourAt(input, across = 0.5, down = 0.5) {
  const image = sharp(input, { ignoreIcc: true }).removeAlpha().toColourspace('srgb').raw();
  const { data, info } = await image.toBuffer({ resolveWithObject: true });
  const at = 3 * (Math.floor(down * info.height) * info.width + Math.floor(across * info.width));
  return [...data.subarray(at, at + 3)];
}

/** A picture that no encoder can make small, the same at every run. */
export function noise(width, height) {
  const data = createHash('shake256', { outputLength: width * height * 3 }).digest();
  return sharp(data, { raw: { width, height, channels: 3 } });
}

/** Names that break links, pages and shells. */
export const awkwardNames = [
  'a#b.jpg',
  'a?b.jpg',
  'x%28y/c.jpg',
  'img-09:10.jpg',
  'say "hi" <b>&.jpg',
  '-猫\n\\.jpg',
];

export const captioned = (text) =>
  xmpPacket(
    '',
    `<dc:description><rdf:Alt><rdf:li xml:lang="x-default">${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</rdf:li></rdf:Alt></dc:description>`,
  );

/** A photo that gives its place in EXIF and in XMP. */
export const locatedPicture = (more = {}) =>
  picture({
    taken: '2021:06:01 12:00:00',
    located: true,
    xmp: xmpPacket('exif:GPSLatitude="64,6.0N" exif:GPSLongitude="21,54.0W" photoshop:City="Reykjavik"'),
    ...more,
  });

/** The files below a folder in which exiftool finds a place. */
export function locatedFilesIn(folder) {
  const files = JSON.parse(
    execFileSync('exiftool', ['-json', '-r', '-ee', '-q', '-m', '.'], { cwd: folder }).toString(),
  );
  return files
    .filter((tags) => Object.keys(tags).some((tag) => /GPS|Location|City/.test(tag)))
    .map(({ SourceFile }) => SourceFile.slice(2))
    .sort();
}

export const run = (cwd, program, ...words) =>
  execFileSync(program, words, { cwd, stdio: 'pipe', env: { ...process.env, LC_ALL: 'C.UTF-8' } }).toString();

/** Runs `tintype serve` on a free port, for the length of one test. */
export async function serve(cwd, ...words) {
  const { child, finished } = launch(cwd, ['serve', '--port=0', ...words]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const [printed] = await Promise.race([
    once(child.stdout, 'data'),
    finished.then(({ stderr }) => Promise.reject(new Error(stderr))),
  ]);
  return { child, finished, printed: String(printed), url: /http:\S+/.exec(printed)[0] };
}
