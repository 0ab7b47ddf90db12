import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { surfaceOf } from '../../../source/terminal/drivers/surface.js';
import { drivers } from '../../../source/terminal/drivers/table.js';
import { inkOf } from '../../support/block-characters.js';
import { blockError } from '../../support/block-error.js';
import { folderWith } from '../../support/folders.js';
import { testWith, tintype } from '../../support/program.js';

const photo = fileURLToPath(
  new URL('../../../fixtures/library/Travels/Iceland/DSC_0412.jpg', import.meta.url),
);
const env = { COLORTERM: 'truecolor' };

const shown = async (folder, ...words) =>
  (await tintype(folder, 'show', '--graphics', 'blocks', ...words, { env })).stdout;

const between = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at));
const eighths = [...between(0x2580, 0x2587), ...between(0x2589, 0x2590), ...between(0x2596, 0x259f)];

test.each([
  ['eighths', eighths],
  ['sextants', between(0x1fb00, 0x1fb3b)],
])('a picture of any of the %s is drawn with that shape, and in its colours', async (blocks, letters) => {
  const driver = drivers.blocks(surfaceOf(blocks, {}, { columns: 80, rows: 24 }, {}));
  const [width, height] = [8, 24];
  for (const letter of letters) {
    const inkAt = inkOf(letter);
    const fine = Buffer.from(
      Array.from({ length: width * height }, (_, at) =>
        inkAt(((at % width) + 0.5) / width, (Math.floor(at / width) + 0.5) / height)
          ? [250, 10, 10]
          : [10, 10, 250],
      ).flat(),
    );
    const image = sharp(fine, { raw: { width, height, channels: 3 } });
    const data = await image.clone().resize(8, 8, { fit: 'fill', kernel: 'linear' }).raw().toBuffer();
    const { draw } = await driver.encode({ data, width: 8, height: 8 }, { width: 10, height: 20 }, false);
    // A shape that is one part wrong would be over 70.
    expect((await blockError(String(draw()), await image.png().toBuffer(), 1)).error, letter).toBeLessThan(
      45,
    );
  }
});

testWith('chafa')('blocks are as true to a photo as those of chafa, whichever way up it is', async () => {
  // Sharp edges that fall anywhere in a cell, which a picture that was decoded too small would lose.
  const bars = Array.from(
    { length: 14 },
    (_, at) => `<rect x="${at * 43}" width="20" height="1500" fill="gold"/>`,
  );
  const upright = sharp(Buffer.from(`<svg width="600" height="1500">${bars.join('')}</svg>`)).flatten();
  const folder = await folderWith({ 'upright.png': upright.png().toBuffer() });
  for (const [path, columns] of [
    [photo, 80],
    [join(folder, 'upright.png'), 24],
  ]) {
    const { rows, error } = await blockError(await shown(folder, path, `--width=${columns}`), path, columns);
    const words = ['--format=symbols', '--symbols=block+space', '--colors=full', '--stretch'];
    const theirs = execFileSync('chafa', [...words, `--size=${columns}x${rows}`, path], { encoding: 'utf8' });
    expect(error / (await blockError(theirs, path, columns)).error).toBeLessThan(1.05);
  }
});

test('the blocks setting chooses the characters, and the flag overrules it', async () => {
  const folder = await folderWith();
  const letters = async (...words) =>
    stripVTControlCharacters(await shown(folder, photo, '--width=40', ...words));
  const usual = await letters();
  expect(usual).toMatch(/^[ \n\u2580-\u2590\u2596-\u259f]+$/);
  expect(usual).toMatch(/[▁▂▃▅▆▇]/);
  await tintype(folder, 'config', 'blocks', 'half');
  expect(await letters()).toMatch(/^(▄{40}\n)+$/);
  expect(await letters('--blocks', 'sextants')).toMatch(/[\u{1fb00}-\u{1fb3b}]/u);
});

test('in 256 colours, a tint that the palette lacks is dithered', async () => {
  const background = { r: 155, g: 135, b: 115 };
  const flat = sharp({ create: { width: 160, height: 80, channels: 3, background } });
  const folder = await folderWith({ 'flat.png': flat.png().toBuffer() });
  const { stdout } = await tintype(folder, 'show', 'flat.png', '--width=16', '--graphics=blocks', {
    env: { COLORTERM: '' },
  });
  expect(stdout).not.toContain(';2;');
  // The nearest single colour is 14 away.
  expect((await blockError(stdout, join(folder, 'flat.png'), 16)).error).toBeLessThan(5);
});
