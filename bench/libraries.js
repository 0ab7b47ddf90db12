// The benchmark's photos. Nothing here is timed.
import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { exifSegment, jpegWith } from '../fixtures/exif.js';

const samples = fileURLToPath(new URL('../fixtures/library/Travels/Iceland', import.meta.url));
const [width, height] = [4272, 2848];
const firstDate = '2010:01:01 00:00:00';

/** 12 megapixels with a sensor's grain, about 4 MB, with a maker note and a thumbnail as a camera writes them. */
async function cameraJpeg(index) {
  const name = readdirSync(samples).filter((one) => one.endsWith('.jpg'))[index];
  const grain = { width, height, channels: 3, noise: { type: 'gaussian', mean: 128, sigma: 14 } };
  const jpeg = await sharp(join(samples, name))
    .resize(width, height)
    .composite([{ input: { create: grain }, blend: 'overlay' }])
    .jpeg({ quality: 92, optimiseCoding: false })
    .toBuffer();
  const thumbnail = await sharp(jpeg).resize(160, 120, { fit: 'contain' }).jpeg({ quality: 92 }).toBuffer();
  const settings = Object.fromEntries(Array.from({ length: 10 }, (_, step) => [0xa401 + step, 1]));
  const photo = {
    ...settings,
    0x8827: 200,
    0x9003: firstDate,
    0x9004: firstDate,
    0x927c: Buffer.alloc(12_000, 'note'),
    0xa002: width,
    0xa003: height,
  };
  const next = { 0x103: 6, 0x201: { at: thumbnail }, 0x202: thumbnail.length };
  return jpegWith(
    jpeg,
    exifSegment({
      0x10f: 'Maker',
      0x110: 'Body',
      0x112: 1,
      0x132: firstDate,
      0x8769: { below: photo },
      next,
    }),
  );
}

async function once(folder, make) {
  if (existsSync(`${folder}.made`)) return folder;
  mkdirSync(folder, { recursive: true });
  await make();
  writeFileSync(`${folder}.made`, '');
  return folder;
}

export const drawnPhotos = (folder) =>
  once(folder, async () => {
    for (let index = 0; index < 8; index++)
      writeFileSync(join(folder, `${index}.jpg`), await cameraJpeg(index));
  });

function jpegsIn(folder) {
  const names = readdirSync(folder).filter((name) => /\.jpe?g$/i.test(name));
  if (names.length === 0) throw new Error(`There are no JPEGs in ${folder}`);
  return names.map((name) => join(folder, name));
}

/** A folder of 96 copies of the JPEGs in another. */
export const cardFrom = (source, folder) =>
  once(folder, () => {
    const paths = jpegsIn(source);
    for (let index = 0; index < 96; index++)
      copyFileSync(paths[index % paths.length], join(folder, `${index}.jpg`));
  });

/** However many photos there are, they span at most 16 years, and each is on the hour. */
export const takenAt = (index, count) =>
  new Date(Date.UTC(2008, 0, 1) + index * Math.floor(140_000 / count) * 3_600_000).toISOString().slice(0, 19);

/** The header of a JPEG, and the start of its picture. */
function headOf(jpeg) {
  let at = 2;
  while (jpeg[at + 1] !== 0xda) at += 2 + jpeg.readUInt16BE(at + 2);
  return jpeg.toString('latin1', 0, at + 1024);
}

/** Albums of 100 photos, or of `inAlbum`, like those in `source`. Each has a whole header and its full length, but its picture is a hole. */
export const largeLibrary = (folder, count, source, inAlbum = 100) =>
  once(folder, () => {
    const models = jpegsIn(source)
      .slice(0, 24)
      .map((path) => readFileSync(path))
      .map((jpeg) => [headOf(jpeg), jpeg.length]);
    for (let index = 0; index < count; index++) {
      const [head, length] = models[index % models.length];
      const album = join(
        folder,
        takenAt(index - (index % inAlbum), count).slice(0, 4),
        `Album ${Math.floor(index / inAlbum)}`,
      );
      const date = takenAt(index, count).replaceAll('-', ':').replace('T', ' ');
      if (index % inAlbum === 0) mkdirSync(album, { recursive: true });
      writeFileSync(
        join(album, `IMG_${index}.jpg`),
        head.replace(/\d{4}:\d\d:\d\d \d\d:\d\d:\d\d/g, date),
        'latin1',
      );
      truncateSync(join(album, `IMG_${index}.jpg`), length);
    }
  });

export const copies = 50;

/** Hard links, so that a million photos take no room. */
export const copiesOf = (library, folder) =>
  once(folder, () => {
    for (let copy = 1; copy <= copies; copy++)
      execFileSync('cp', ['-al', library, join(folder, `Copy ${copy}`)]);
  });
