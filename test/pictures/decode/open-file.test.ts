import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, onTestFinished, test, vi } from 'vitest';
import { decode, roughPicture } from '../../../source/pictures/decode/decode.js';
import { withOpenFile } from '../../../source/pictures/decode/open-file.js';
import { folderWith } from '../../support/folders.js';
import { bitmap, heic, raw } from '../../support/media/cameras.js';
import { clip } from '../../support/media/clips.js';
import { picture } from '../../support/pictures.js';
import { json, testWith } from '../../support/program.js';

test('a parser gets the right bytes from anywhere in a file, even if it swallows errors', async () => {
  const content = randomBytes(3_000_000);
  const path = join(await folderWith({ file: content }), 'file');
  const ranges = [0, 99_990, 2_999_990, 1_500_000, 3_000_000, 65_530].map((start) => [start, start + 40_000]);
  const pieces = await withOpenFile(path, ({ parse }) =>
    parse((bytes) =>
      ranges.map(([start, end]) => {
        try {
          return bytes.read(start, end - start).toString('hex');
        } catch {
          return 'nothing';
        }
      }),
    ),
  );
  expect(pieces).toEqual(ranges.map(([start, end]) => content.toString('hex', start, end)));
});

/** Gives the paths that this thread hands to Node's blocking calls from now on. */
function watchBlockingCalls() {
  const names = ['openSync', 'readFileSync', 'statSync', 'lstatSync', 'existsSync', 'realpathSync'];
  const spies = names.map((name) => vi.spyOn(fs, name));
  syncBuiltinESMExports();
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
    syncBuiltinESMExports();
  });
  return () => spies.flatMap(({ mock }) => mock.calls.map(([path]) => String(path)));
}

testWith('heif-enc', 'ffmpeg')('no kind of photo makes this thread wait for the disk', async () => {
  const plain = sharp(await picture());
  const converted = ['png', 'tiff', 'avif', 'webp'].map((type) => [
    `${type}.${type}`,
    plain.clone().toFormat(type).toBuffer(),
  ]);
  const files = {
    ...Object.fromEntries(converted),
    'jpeg.jpg': picture(),
    'large.jpg': Buffer.concat([await picture(), Buffer.alloc(33_000_000)]),
    'heic.heic': heic(),
    'bmp.bmp': bitmap(),
    'nef.nef': raw('nef'),
    'mkv.mkv': clip('film.mkv'),
  };
  const folder = await folderWith(files);
  const photos = await json(folder, 'list');
  expect(photos).toHaveLength(Object.keys(files).length);
  const blockedOn = watchBlockingCalls();
  for (const photo of photos) {
    const source = { ...photo, path: join(folder, photo.path) };
    await roughPicture(source);
    const image = await decode(source, { size: { width: 40, height: 40 }, embedded: 'faithful' });
    expect((await image.raw().toBuffer()).length).toBeGreaterThan(0);
  }
  expect(blockedOn().filter((path) => path.startsWith(folder))).toEqual([]);
});
