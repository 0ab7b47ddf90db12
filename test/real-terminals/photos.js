// The album that is browsed. Its photos are blue all over, which nothing else on the screen is.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';

const photoCount = 204;
const patches = { across: 4, down: 3 };

/** The same numbers from 0 to 1 for the same seed. */
function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39;
    return ((state ^ (state >>> 13)) >>> 0) / 2 ** 32;
  };
}

/** Stripes, which only a sharp tile shows, and grain, which makes a picture as costly to send as a real one. */
function textureOf(width, height) {
  const random = randomFrom(0);
  return Int8Array.from({ length: width * height * 3 }, (_, at) => {
    const stripe = at % 3 === 1 ? 22 * Math.sin((Math.floor(at / 3) % width) / 6) : 0;
    return stripe + (random() - 0.5) * 44;
  });
}

/** Twelve patches of colour tell each photo from the others, even in a small tile of blocks. */
function pixelsOf(number, { width, height, texture }) {
  const random = randomFrom(number);
  const oneOf = (...values) => values[Math.floor(random() * values.length)];
  const colours = Array.from({ length: patches.across * patches.down }, () => [
    oneOf(25, 100),
    oneOf(45, 130, 210),
    220,
  ]).flat();
  const data = new Uint8ClampedArray(texture.length);
  for (let y = 0, at = 0; y < height; y++) {
    const row = Math.floor((y * patches.down) / height) * patches.across;
    for (let x = 0; x < width; x++) {
      const patch = (row + Math.floor((x * patches.across) / width)) * 3;
      for (let channel = 0; channel < 3; channel++, at++) data[at] = colours[patch + channel] + texture[at];
    }
  }
  return sharp(data, { raw: { width, height, channels: 3 } });
}

/** The size at which pictures are compared by likeness. */
export const outline = { width: 12, height: 9 };

/** Draws the album, oldest first. Every fifth photo is upright, so that what is left of the one before would show. */
export async function drawAlbum(folder) {
  mkdirSync(folder, { recursive: true });
  const [wide, upright] = [
    [1350, 900],
    [720, 1080],
  ].map(([width, height]) => ({ width, height, texture: textureOf(width, height) }));
  const draw = async (number) => {
    const shape = number % 5 === 3 ? upright : wide;
    const path = join(folder, `${String(number).padStart(3, '0')}.jpg`);
    const taken = new Date(Date.UTC(2020, 0, 1, 0, number)).toISOString().slice(0, 19);
    await pixelsOf(number, shape)
      .withExif({ IFD2: { DateTimeOriginal: taken.replaceAll('-', ':').replace('T', ' ') } })
      .jpeg({ quality: 90, chromaSubsampling: '4:4:4', optimiseCoding: false })
      .toFile(path);
    const small = await sharp(path)
      .resize({ ...outline, fit: 'fill', kernel: 'linear' })
      .raw()
      .toBuffer();
    return { number, path, shape: shape.width / shape.height, outline: small };
  };
  const photos = [];
  for (let number = 1; number <= photoCount; number += 2)
    photos.push(...(await Promise.all([draw(number), draw(number + 1)])));
  return photos;
}
