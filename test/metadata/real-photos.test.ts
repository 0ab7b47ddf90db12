// Real camera files, which can't be kept in this repository. TINTYPE_REAL_PHOTOS names a folder of them, with their
// true values in truth.json: rows of file, format, taken, offset, make, model, orientation, width, height, decodable.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import sharp from 'sharp';
import { describe, expect } from 'vitest';
import { folderWith, snapshot } from '../support/folders.js';
import { difference } from '../support/pictures.js';
import { json, testWith, tintype } from '../support/program.js';

const photos = process.env.TINTYPE_REAL_PHOTOS;
const truth = photos
  ? JSON.parse(readFileSync(join(photos, 'truth.json'), 'utf8')).filter(({ format }) => format !== 'xmp')
  : [];
const test = testWith('exiftool', 'heif-convert', 'ffmpeg');

const run = (program, ...words) =>
  execFileSync(program, words, { maxBuffer: 1e8, stdio: ['ignore', 'pipe', 'ignore'] });

/** The picture as another program decodes it, where one can. */
async function secondOpinion({ file, format, orientation }, scratch) {
  const path = join(photos, file);
  if (['jpeg', 'png', 'webp', 'gif', 'tiff', 'avif'].includes(format)) return path;
  if (['mp4', 'mov', 'bmp'].includes(format))
    return run('ffmpeg', '-i', path, '-frames:v', '1', '-c:v', 'png', '-f', 'image2pipe', '-');
  const made = join(scratch, 'other.jpg');
  if (format === 'heic') {
    run('heif-convert', path, made);
    return sharp(readFileSync(existsSync(made) ? made : join(scratch, 'other-1.jpg')))
      .png()
      .toBuffer();
  }
  const tags = JSON.parse(run('exiftool', '-json', '-b', '-preview:all', path).toString())[0];
  const [largest] = Object.values(tags)
    .filter((value) => value.startsWith('base64:/9j/'))
    .sort((a, b) => b.length - a.length);
  if (!largest) return undefined;
  writeFileSync(made, Buffer.from(largest.slice(7), 'base64'));
  return sharp(readFileSync(made), { failOn: 'none' })
    .rotate({ 3: 180, 6: 90, 8: 270 }[orientation] ?? 0)
    .resize(400)
    .png()
    .toBuffer();
}

describe.skipIf(!photos)('real photos, where TINTYPE_REAL_PHOTOS is set', () => {
  test('each has its true date, camera and displayed size', async () => {
    const listed = await json(photos, 'list');
    expect(listed).toHaveLength(truth.length);
    for (const { file, format, taken, offset, make, model, width, height } of truth) {
      expect
        .soft(
          listed.find(({ path }) => path === file),
          file,
        )
        .toMatchObject({
          format,
          width,
          height,
          make,
          model,
          ...(taken ? { taken, offset } : { dateSource: 'file' }),
        });
    }
  });

  test('each has a thumbnail that looks like the picture', async () => {
    const out = await folderWith();
    const { files } = await json(photos, 'thumbs', '.', '--out', out);
    for (const row of truth.filter(({ decodable }) => decodable)) {
      const { outputs } = files.find(({ path }) => path === row.file);
      expect(outputs, row.file).toHaveLength(1);
      const other = await secondOpinion(row, await folderWith());
      if (other) expect.soft(await difference(resolve(photos, outputs[0]), other), row.file).toBeLessThan(20);
    }
  });

  test('rotating changes nothing but the shape, and undo brings back every byte', async () => {
    const folder = await folderWith();
    cpSync(photos, folder, { recursive: true, preserveTimestamps: true });
    const [files, before] = [snapshot(folder), await json(folder, 'list')];
    const report = await json(folder, 'rotate', '.');
    const after = await json(folder, 'list');
    for (const { path, format, taken, width, height, make, location } of before) {
      const turns = !['gif', 'bmp', 'mp4', 'mov'].includes(format);
      const { status, reason } = report.files.find((file) => file.path === path);
      expect.soft(status === 'done', `${path}: ${reason}`).toBe(turns);
      expect
        .soft(
          after.find((photo) => photo.path === path),
          path,
        )
        .toMatchObject({ taken, make, location, width: turns ? height : width });
    }
    expect((await tintype(folder, 'undo')).status).toBe(0);
    expect(snapshot(folder)).toEqual(files);
  });
});

// Rarer kinds lie in more-photos beside it. Their rows have a file, and those of taken, offset and caption to check.
const rarer = photos && join(photos, '../more-photos');

describe.skipIf(!rarer || !existsSync(rarer))('rarer real files', () => {
  testWith('ffmpeg', 'djxl')(
    'each is listed with its true values, and gets a thumbnail with a picture in it',
    async () => {
      const rows = JSON.parse(readFileSync(join(rarer, 'truth.json'), 'utf8'));
      const listed = await json(rarer, 'list');
      const out = await folderWith();
      expect((await tintype(rarer, 'thumbs', '.', '--out', out)).status).toBe(0);
      for (const { file, taken, offset, caption } of rows) {
        const wanted = JSON.parse(JSON.stringify({ taken, offset, caption }));
        expect(
          listed.find(({ path }) => path === file),
          file,
        ).toMatchObject(wanted);
        const { channels } = await sharp(join(out, file.endsWith('.jpg') ? file : `${file}.jpg`)).stats();
        expect(channels[1].stdev, file).toBeGreaterThan(5);
      }
    },
  );
});
