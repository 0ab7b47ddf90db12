import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { FrameWriter } from '../../../source/terminal/drawing/frames.js';
import { marks } from '../../../source/terminal/drivers/kitty/placeholders.js';
import { surfaceOf } from '../../../source/terminal/drivers/surface.js';
import { drivers } from '../../../source/terminal/drivers/table.js';
import { difference } from '../../support/pictures.js';
import { TerminalModel } from '../../support/terminal-model.js';
import { picturesOn } from '../../support/terminal-pictures.js';

const photo = fileURLToPath(
  new URL('../../../fixtures/library/Travels/Iceland/DSC_0412.jpg', import.meta.url),
);
const span = { columns: 170, rows: 30 };
const cell = { width: 7, height: 17 };

async function graphicOf(name, size, { thrifty = false, image = sharp(photo), ...answers } = {}) {
  const driver = drivers[name](surfaceOf('auto', { cell, ...answers }, span, {}));
  const resolution = driver.resolution(size);
  const data = await image
    .resize({ ...resolution, fit: 'fill' })
    .raw()
    .toBuffer();
  return driver.encode({ data, ...resolution }, size, thrifty);
}

const frameOf = (graphic, left = 0) => ({
  layers: [],
  pictures: [{ subject: 'photo', area: { left, top: 0, ...span }, graphics: [graphic] }],
});

async function drawn(name, size, options = undefined) {
  const output = String(
    new FrameWriter().draw(span, frameOf(await graphicOf(name, size, options)), () => true).output,
  );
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

test('xterm.js, which would show the seam, gets a wide sixel in one piece', async () => {
  const { output } = await drawn('sixel', { width: 1150, height: 101 }, { name: 'xterm.js(6.1.0)' });
  expect(output.match(/"1;1;\d+;\d+/g)).toEqual(['"1;1;1150;101']);
});

test('in tmux, a sixel that is too long goes in pieces that tmux takes', async () => {
  const noise = { type: 'gaussian', mean: 128, sigma: 60 };
  const image = sharp({ create: { width: 900, height: 500, channels: 3, noise } });
  const { output, pictures } = await drawn(
    'sixel',
    { width: 900, height: 500 },
    { tmux: 'tmux 3.6a', image },
  );
  const lengths = output
    .split('\x1bP')
    .slice(1)
    .map(({ length }) => length);
  expect(output.length).toBeGreaterThan(2 ** 20);
  expect(Math.max(...lengths)).toBeLessThan(2 ** 20);
  expect(pictures).toMatchObject([{ width: 900, height: 500, isRectangle: true }]);
});

test("in tmux, a sixel's last band of six pixels does not reach into the row below", async () => {
  const { size, rows } = await graphicOf(
    'sixel',
    { width: 281, height: 11 * cell.height },
    { tmux: 'tmux 3.6a' },
  );
  expect({ rows, ...size }).toEqual({ rows: 11, width: 279, height: 186 });
});

test('in tmux, a picture is never cut into more pieces than tmux remembers', async () => {
  const { output } = await drawn('sixel', { width: 9800, height: 60 }, { tmux: 'tmux 3.6a' });
  expect(output.match(/"1;1;/g)).toHaveLength(3);
});

test.each([
  [600, 400],
  [133, 89],
  [133, 100],
  [80, 119],
  [700, 30],
])('an iTerm2 picture of %i by %i fills whole cells, and keeps its shape', async (width, height) => {
  const { columns, rows, draw } = await graphicOf('iterm2', { width, height });
  const sent = await sharp(Buffer.from(draw().split(':')[1].slice(0, -1), 'base64')).metadata();
  expect(sent).toMatchObject({ width: columns * cell.width, height: rows * cell.height });
  expect(rows).toBeLessThanOrEqual(Math.ceil(height / cell.height));
  expect(Math.abs(sent.width / sent.height / (width / height) - 1)).toBeLessThan(0.07);
});

test.each([
  ['oldKitty', 'kitty(0.26.5)'],
  ['kitty', 'Konsole 22.12.3'],
  ['forgetful', undefined],
])(
  'in the terminal called %s, a picture shows again after 260 others, from a small pool of ids',
  async (kind, name) => {
    const graphic = await graphicOf('kitty', { width: 14, height: 17 }, { name });
    const graphics = Array.from({ length: 260 }, () => ({ ...graphic }));
    const model = new TerminalModel({ kind, ...span, cell }, () => undefined);
    const screen = new FrameWriter();
    const small = { columns: 4, rows: 1 };
    let sent = '';
    const show = async (each, left = 0) => {
      const frame = {
        layers: [],
        pictures: [{ subject: 'photo', area: { left, top: 0, ...small }, graphics: [each] }],
      };
      const output = String(screen.draw(small, frame, () => true).output);
      sent += output;
      await model.feed(output);
      return model.placements.size;
    };
    for (const each of graphics) await show(each);
    expect([await show(graphics[250]), await show(graphics[250], 1), await show(graphics[0])]).toEqual([
      1, 1, 1,
    ]);
    expect(new Set(sent.match(/i=\d+/g)).size).toBeLessThan(name ? 210 : 3);
    await model.feed(screen.clear());
    expect(model.held).toBe(0);
  },
);

test('in Konsole, where text wipes no picture, the last is removed at the cursor', async () => {
  const { hide } = await graphicOf('iterm2', { width: 14, height: 17 }, { name: 'Konsole 22.12.3' });
  expect(hide()).toContain('a=d,d=C');
  expect(
    (await graphicOf('iterm2', { width: 14, height: 17 }, { name: 'iTerm2 3.5.0' })).hide,
  ).toBeUndefined();
});

test('in tmux, each row of placeholders is followed by what keeps tmux from throwing output away', async () => {
  const { output } = await drawn(
    'kitty placeholders',
    { width: 70, height: 3 * cell.height },
    { tmux: 'tmux 3.3a' },
  );
  const rows = output.split('\x1bPtmux;\x1b\\').map((part) => part.split('\u{10eeee}').length - 1);
  expect(rows).toEqual([10, 10, 10, 0]);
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
