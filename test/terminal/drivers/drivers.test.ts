import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { FrameWriter } from '../../../source/terminal/drawing/frames.js';
import { resolutionOf } from '../../../source/terminal/drivers/driver.js';
import { marks } from '../../../source/terminal/drivers/kitty/placeholders.js';
import { drivers } from '../../../source/terminal/drivers/table.js';
import { difference } from '../../support/pictures.js';
import { TerminalModel } from '../../support/terminal-model.js';
import { picturesOn } from '../../support/terminal-pictures.js';

const photo = fileURLToPath(
  new URL('../../../fixtures/library/Travels/Iceland/DSC_0412.jpg', import.meta.url),
);
const span = { columns: 170, rows: 30 };
const cell = { width: 7, height: 17 };

async function drawn(name, size, { thrifty = false, sixelColours = 256 } = {}) {
  const driver = drivers[name]({ cell, light: false, tmux: false, sixelColours });
  const resolution = resolutionOf(size, driver);
  const data = await sharp(photo)
    .resize({ ...resolution, fit: 'fill' })
    .raw()
    .toBuffer();
  const graphics = [await driver.encode({ data, ...resolution }, size, thrifty)];
  const pictures = [{ subject: 'photo', area: { left: 0, top: 0, ...span }, graphics }];
  const output = String(new FrameWriter().draw(span, { layers: [], pictures }, () => true).output);
  const model = new TerminalModel({ kind: 'placeholders', ...span, cell }, () => undefined);
  await model.feed(output);
  return { output, pictures: await picturesOn(model) };
}

test.each([
  ['kitty', 1],
  ['kitty placeholders', 2],
  ['iterm2', 2],
  ['sixel', 2],
  ['blocks', 4],
  ['256-colour blocks', 14],
])('what %s sends decodes to the picture, in its shape', async (name, tolerance) => {
  const { pictures } = await drawn(name, { width: 600, height: 400 });
  expect(pictures).toHaveLength(1);
  expect(pictures[0].width / pictures[0].height).toBeCloseTo(1.5, 1);
  expect(await difference(pictures[0].png, photo)).toBeLessThan(tolerance);
});

test.each(['kitty', 'iterm2', 'sixel'])(
  '%s sends less for a slow link, and still the same picture',
  async (name) => {
    const size = { width: 450, height: 300 };
    const [full, thrifty] = [await drawn(name, size), await drawn(name, size, { thrifty: true })];
    expect(thrifty.output.length).toBeLessThan(full.output.length * 0.8);
    expect(await difference(thrifty.pictures[0].png, photo)).toBeLessThan(4);
  },
);

test('a sixel wider than xterm allows goes in pieces that meet exactly', async () => {
  const { output, pictures } = await drawn('sixel', { width: 1150, height: 101 });
  expect(output.match(/"1;1;\d+;\d+/g)).toEqual(['"1;1;994;101', '"1;1;156;101']);
  expect(pictures).toMatchObject([{ width: 1150, height: 101 }]);
  expect(await difference(pictures[0].png, photo)).toBeLessThan(3);
});

test('sixel keeps to the colour registers that the terminal has', async () => {
  const { output } = await drawn('sixel', { width: 150, height: 100 }, { sixelColours: 16 });
  expect(output.match(/#\d+;2;/g)).toHaveLength(16);
});

test('the placeholder marks are the 297 combining characters that the protocol lists', () => {
  expect(marks).toHaveLength(297);
  expect([marks[0], marks[1], marks[2], marks[296]]).toEqual(['\u0305', '\u030d', '\u030e', '\u{1d244}']);
  expect(marks.join('')).toMatch(/^\p{Mn}+$/u);
});
