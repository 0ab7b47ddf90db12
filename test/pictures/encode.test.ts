import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { folderWith } from '../support/folders.js';
import { picture, xmpPacket } from '../support/pictures.js';
import { runEach, testWith } from '../support/program.js';

const test = testWith('exiftool');
const formats = ['jpeg', 'png', 'webp', 'avif', 'tiff'];

const lengths = (width, height, fullWidth, fullHeight, left, top) => ({
  CroppedAreaImageWidthPixels: width,
  CroppedAreaImageHeightPixels: height,
  FullPanoWidthPixels: fullWidth,
  FullPanoHeightPixels: fullHeight,
  CroppedAreaLeftPixels: left,
  CroppedAreaTopPixels: top,
});
const described = { ProjectionType: 'equirectangular', PoseHeadingDegrees: 12.5 };

function panorama() {
  const tags = Object.entries({ ...described, ...lengths(800, 400, 1600, 800, 200, 100) });
  const attributes = tags.map(([name, value]) => `GPano:${name}="${value}"`).join(' ');
  const xmp = xmpPacket(
    `xmlns:GPano="http://ns.google.com/photos/1.0/panorama/" xmp:Rating="3" ${attributes}`,
  );
  return picture({ width: 800, height: 400, xmp, taken: '2019:06:01 12:00:00', located: true });
}

/** By the folder that each file is in. */
function read(folder, ...words) {
  const files = JSON.parse(
    execFileSync('exiftool', ['-json', '-q', '-r', ...words, '.'], { cwd: `${folder}/out` }).toString(),
  );
  return Object.fromEntries(files.map(({ SourceFile, ...tags }) => [SourceFile.split('/')[1], tags]));
}

test('a 360° photo keeps its tags, scaled, and exiftool has no warning about any export or thumbnail', async () => {
  const folder = await folderWith({ 'a.jpg': panorama() });
  await runEach(
    folder,
    ...formats.map(
      (format) => `export a.jpg --size 200 --keep-location --format ${format} --out out/${format}`,
    ),
    ...formats.map((format) => `thumbs a.jpg --size 64x64 --format ${format} --out out/small-${format}`),
    ...['fill', 'pad'].map((mode) => `export a.jpg --size 200x200 --mode ${mode} --out out/${mode}`),
    'export a.jpg --strip --out out/strip',
  );
  const sound = { Validate: 'OK' };
  expect(read(folder, '-validate', '-warning', '-a', '-XMP-GPano:all', '-Comment')).toEqual({
    ...Object.fromEntries(
      formats.map((format) => [format, { ...sound, ...described, ...lengths(200, 100, 400, 200, 50, 25) }]),
    ),
    ...Object.fromEntries(formats.map((format) => [`small-${format}`, sound])),
    fill: { ...sound, ...described, ...lengths(200, 200, 800, 400, 200, 50) },
    pad: sound,
    strip: sound,
  });
});
