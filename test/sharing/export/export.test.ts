import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { filesIn, folderWith, snapshot } from '../../support/folders.js';
import { captioned, filmClip, locatedFilesIn, locatedPicture, noise } from '../../support/media/sharing.js';
import { picture, quartersOf, sizeOf, xmpPacket } from '../../support/pictures.js';
import { exiftool, json, launch, testWith, tintype } from '../../support/program.js';

const shot = (day, more = {}) => picture({ taken: `2020:01:0${day} 10:00:00`, ...more });
const outputsOf = ({ files }) => Object.fromEntries(files.map(({ path, outputs }) => [path, outputs.join()]));

test('the tree is kept, nothing is enlarged, and each file has the time at which it was taken', async () => {
  const folder = await folderWith({
    'in/a.png': shot(1, { format: 'png' }),
    'in/day/b.jpg': shot(2, { width: 600, height: 300 }),
  });
  const { stdout } = await tintype(folder, 'export', 'in', '--size', '200', '--out', 'out');
  expect(stdout).toMatch(/^Exported 2 photos \(.*B\) to out\.\n$/);
  expect(filesIn(join(folder, 'out'))).toEqual(['a.jpg', 'day/b.jpg']);
  expect(await sizeOf(join(folder, 'out/a.jpg'))).toBe('96x64');
  expect(await sizeOf(join(folder, 'out/day/b.jpg'))).toBe('200x100');
  expect(statSync(join(folder, 'out/day/b.jpg')).mtime).toEqual(new Date('2020-01-02T10:00:00Z'));
});

test('clashing names are numbered the same way at every run, and a later export keeps clear of them', async () => {
  const folder = await folderWith({
    'in/x/a.jpg': shot(1),
    'in/x/a.png': shot(2, { format: 'png' }),
    'in/y/A.jpg': shot(3),
    'in/y/a-2.jpg': shot(4),
    'later/a.jpg': shot(5),
  });
  const flatten = async (source) => outputsOf(await json(folder, 'export', source, '--flat', '--out', 'out'));
  const names = await flatten('in');
  expect(names).toEqual({
    'in/x/a.jpg': 'out/a.jpg',
    'in/y/a-2.jpg': 'out/a-2.jpg',
    'in/y/A.jpg': 'out/A-3.jpg',
    'in/x/a.png': 'out/a-4.jpg',
  });
  expect(await flatten('in')).toEqual(names);
  const before = snapshot(join(folder, 'out'));
  await flatten('later');
  expect(filesIn(join(folder, 'out'))).toHaveLength(5);
  expect(snapshot(join(folder, 'out'))).toMatchObject(before);
});

test("someone else's file is replaced only by force, and an original never", async () => {
  const folder = await folderWith({ 'in/a.jpg': shot(1), 'out/a.jpg': 'theirs' });
  const before = snapshot(folder);
  expect((await tintype(folder, 'export', 'in', '--out', 'out')).stderr).toContain('add --force');
  expect((await tintype(folder, 'export', 'in', '--out', 'in', '--force')).stderr).toContain(
    'never overwritten',
  );
  expect(snapshot(folder)).toEqual(before);
  await tintype(folder, 'export', 'in', '--out', 'out', '--force');
  expect(await quartersOf(join(folder, 'out/a.jpg'))).toBe('RGBY');
  await tintype(folder, 'undo');
  expect(snapshot(folder)).toEqual(before);
});

test('an export inside the album is not exported again, and a dry run writes nothing', async () => {
  const folder = await folderWith({ 'a.jpg': shot(1) });
  expect((await tintype(folder, 'export', '.', '--out', 'web', '-n')).lines).toEqual([
    'a.jpg → web/a.jpg',
    'Would export 1 photo to web.',
  ]);
  expect(filesIn(folder)).toEqual(['a.jpg']);
  for (let run = 0; run < 2; run++) await tintype(folder, 'export', '.', '--out', 'web');
  expect(filesIn(folder)).toEqual(['a.jpg', 'web/a.jpg']);
});

testWith('exiftool')(
  'every format keeps the date, caption and rating, and the place only when asked',
  async () => {
    const folder = await folderWith({
      'a.jpg': locatedPicture(),
      'a.jpg.xmp': captioned('Ísland <3').replace('rdf:about=""', '$& xmp:Rating="4"'),
    });
    const endings = ['avif', 'jpg', 'png', 'tif', 'webp'];
    for (const ending of endings) {
      await tintype(folder, 'export', 'a.jpg', `--out=out/plain.${ending}`);
      await tintype(folder, 'export', 'a.jpg', `--out=out/placed.${ending}`, '--keep-location');
    }
    expect(locatedFilesIn(join(folder, 'out'))).toEqual(endings.map((ending) => `placed.${ending}`));
    for (const ending of endings) {
      const path = join(folder, `out/plain.${ending}`);
      expect(exiftool(path)).toMatchObject({
        FileTypeExtension: ending.toUpperCase(),
        DateTimeOriginal: '2021:06:01 12:00:00',
        Description: 'Ísland <3',
        Rating: 4,
      });
      expect(await quartersOf(path)).toBe('RGBY');
    }
    const { bytes } = await tintype(folder, 'export', 'a.jpg', '--strip', '--out', '-');
    const { exif, xmp, width } = await sharp(bytes).metadata();
    expect([exif, xmp, width]).toEqual([undefined, undefined, 96]);
  },
);

testWith('exiftool', 'ffmpeg')(
  'a clip goes along without its place; originals keep theirs, with a warning',
  async () => {
    const folder = await folderWith({
      'in/a.jpg': locatedPicture(),
      'in/a.jpg.xmp': xmpPacket('xmp:Rating="2"'),
    });
    filmClip(join(folder, 'in/b.mp4'));
    await tintype(folder, 'export', 'in', '--out', 'out');
    expect(filesIn(join(folder, 'out'))).toEqual(['a.jpg', 'b.mp4']);
    expect(locatedFilesIn(join(folder, 'out'))).toEqual([]);
    const { stderr } = await tintype(folder, 'export', 'in', '--originals', '--out', 'same');
    expect(stderr).toContain('2 originals keep their location');
    expect(locatedFilesIn(join(folder, 'same'))).toEqual(['a.jpg', 'b.mp4']);
    for (const name of filesIn(join(folder, 'in')))
      expect(readFileSync(join(folder, 'same', name))).toEqual(readFileSync(join(folder, 'in', name)));
  },
);

test('--max-bytes comes close to the size, giving up quality first and then pixels', async () => {
  const folder = await folderWith({ 'a.png': noise(400, 300).png().toBuffer() });
  const under = async (limit) => {
    const { bytes } = await tintype(folder, 'export', 'a.png', `--max-bytes=${limit / 1000}kB`, '--out=-');
    expect(bytes.length).toBeLessThanOrEqual(limit);
    expect(bytes.length).toBeGreaterThan(0.85 * limit);
    return (await sharp(bytes).metadata()).width;
  };
  expect(await under(70_000)).toBe(400);
  expect(await under(15_000)).toBeLessThan(300);
  const hopeless = await tintype(folder, 'export', 'a.png', '--max-bytes=100', '--out=b.jpg');
  expect(hopeless).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("can't be made as small as 100 B"),
  });
});

test('--email makes a flat set that fits 20 MB once encoded', async () => {
  const large = await noise(1000, 800).jpeg({ quality: 100, chromaSubsampling: '4:4:4' }).toBuffer();
  const folder = await folderWith(
    Object.fromEntries(Array.from({ length: 8 }, (_, at) => [`in/${at}/a.jpg`, large])),
  );
  await tintype(folder, 'export', 'in', '--email', '--quality=100', '--out=out');
  const names = filesIn(join(folder, 'out'));
  expect(names).toEqual(['a-2', 'a-3', 'a-4', 'a-5', 'a-6', 'a-7', 'a-8', 'a'].map((stem) => `${stem}.jpg`));
  const encoded = names.map((name) =>
    readFileSync(join(folder, 'out', name), 'base64').replace(/.{76}/g, '$&\r\n'),
  );
  expect(8 * large.length).toBeGreaterThan(15e6);
  expect(encoded.join('').length).toBeLessThan(20e6);
});

test('a reader that leaves early is no failure', async () => {
  const folder = await folderWith({ 'a.png': noise(600, 600).png().toBuffer() });
  const { child, finished } = launch(folder, ['export', 'a.png', '--format=png', '--out=-']);
  child.stdout.destroy();
  expect(await finished).toMatchObject({ status: 0, stderr: '' });
});

test.each([
  ['--out=one.jpg', 'takes one photo'],
  ['--out=all.tar', 'Name a folder, NAME.zip'],
  ['--out=out --originals --size=100', "--size can't apply"],
  ['--out=out --mode=fill', 'needs a size'],
  ['--out=all.zip.age', 'TINTYPE_PASSPHRASE'],
  ['--out=all.zip.age --recipient=age1wrong', 'a public key'],
])('export %s is refused, and nothing is written', async (words, remedy) => {
  const folder = await folderWith({ 'a.jpg': shot(1), 'b.jpg': shot(2) });
  expect(await tintype(folder, 'export', '.', ...words.split(' '))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(remedy),
  });
  expect(filesIn(folder)).toEqual(['a.jpg', 'b.jpg']);
});

test.each(['export --where type:jpeg', 'edit --sharpen'])(
  'a second %s takes nothing from the first',
  async (line) => {
    const folder = await folderWith({ 'a.jpg': shot(1) });
    for (let run = 0; run < 2; run++) await tintype(folder, ...line.split(' '), '.', '--out', 'out');
    expect(filesIn(folder)).toEqual(['a.jpg', 'out/a.jpg']);
  },
);
