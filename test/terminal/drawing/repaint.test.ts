import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsOf } from '../../../source/terminal/drawing/cells.js';
import { FrameWriter } from '../../../source/terminal/drawing/frames.js';
import { TerminalModel } from '../../support/terminal-model.js';

const size = { columns: 24, rows: 3 };
const always = () => true;
const layer = (text, left = 0, columns = size.columns) => ({
  area: { left, top: 0, columns, rows: 3 },
  lines: cellsOf(text),
});

async function shownAfter(outputs) {
  const model = new TerminalModel({ kind: 'silent', ...size, cell: {} }, () => undefined);
  await model.feed(`\x1b[?7l${outputs.join('')}`);
  return Array.from({ length: size.rows }, (_, row) =>
    Array.from({ length: size.columns }, (_, column) => {
      const cell = model.screen.buffer.active.getLine(row).getCell(column);
      return [
        cell.getChars() || ' ',
        cell.getFgColor(),
        cell.getBgColor(),
        cell.isBold(),
        cell.isInverse(),
      ].join();
    }),
  );
}

test('after any run of frames, the terminal shows what the last would have drawn alone', async () => {
  const word = fc.constantFrom(
    'ab',
    '          ',
    '写真',
    'é',
    '\n',
    '\x1b[1m',
    '\x1b[7m',
    '\x1b[38;5;215m',
    '\x1b[44m',
    '\x1b[0m',
  );
  const text = fc.array(word, { maxLength: 20 }).map((words) => words.join(''));
  const frame = fc
    .tuple(text, text, fc.nat(20))
    .map(([under, over, left]) => ({ layers: [layer(under)], dialog: layer(over, left, 5), pictures: [] }));
  await fc.assert(
    fc.asyncProperty(fc.array(frame, { minLength: 2, maxLength: 4 }), async (frames) => {
      const screen = new FrameWriter();
      const outputs = frames.map((each) => screen.draw(size, each, always).output);
      expect(await shownAfter(outputs)).toEqual(
        await shownAfter([new FrameWriter().draw(size, frames.at(-1), always).output]),
      );
    }),
  );
});

test('a dialog that cuts through wide characters stays in its columns', async () => {
  const frame = { layers: [layer('写真写真写真')], dialog: layer('|ab|', 3, 4), pictures: [] };
  const [row] = await shownAfter([new FrameWriter().draw(size, frame, always).output]);
  expect(
    row
      .slice(0, 12)
      .map((cell) => cell.split(',')[0])
      .join(''),
  ).toBe('写  |ab| 写 真 ');
});

test('an unchanged frame writes nothing', () => {
  const screen = new FrameWriter();
  screen.draw(size, { layers: [layer('same')], pictures: [] }, always);
  expect(screen.draw(size, { layers: [layer('same')], pictures: [] }, always).output).toHaveLength(0);
});

const kept = (name, side = 10) => ({
  columns: 2,
  rows: 2,
  size: { width: side, height: side },
  bytes: 100,
  memory: {
    upload: (slot) => `<upload ${name} to ${slot}>`,
    free: () => `<free ${name}>`,
    close: (slot) => `<close ${slot}>`,
    lasting: true,
  },
  draw: () => `<draw ${name}>`,
  hide: () => `<hide ${name}>`,
});
const showing = (...graphics) => ({
  layers: [],
  pictures: [{ subject: 'photo', area: { left: 0, top: 0, ...size }, graphics }],
});

test('a picture that is held back leaves the rough one in its place', () => {
  const screen = new FrameWriter();
  screen.draw(size, showing(kept('rough')), always);
  expect(screen.draw(size, showing(kept('sharp')), () => false)).toEqual({
    output: Buffer.alloc(0),
    withheld: true,
  });
});

test('the terminal is relieved of the pictures longest unseen before its memory fills', () => {
  const screen = new FrameWriter();
  const outputs = ['a', 'b', 'c', 'd'].map(
    (name) => screen.draw(size, showing(kept(name, 1900)), always).output,
  );
  expect(outputs.join('').match(/<free .>/g)).toEqual(['<free a>']);
  expect(String(screen.draw(size, showing(kept('e')), always).output)).toContain('<upload e to 0>');
  expect(
    screen
      .clear()
      .match(/<close .>/g)
      .sort(),
  ).toEqual(['<close 0>', '<close 1>', '<close 2>', '<close 3>']);
});

test('no picture on the screen is freed, even where another is shown twice around it', () => {
  const [twice, once] = ['a', 'b'].map((name) => {
    const graphic = kept(name);
    return { ...graphic, hide: undefined, memory: { ...graphic.memory, lasting: false } };
  });
  const pictures = [twice, once, twice].map((graphic, at) => ({
    subject: String(at),
    area: { left: at * 4, top: 0, columns: 2, rows: 2 },
    graphics: [graphic],
  }));
  const output = String(new FrameWriter().draw(size, { layers: [], pictures }, always).output);
  expect(output.match(/<(upload|free) ./g)).toEqual(['<upload a', '<upload b']);
});

const overText = (more) => ({ ...kept('sixel'), memory: undefined, hide: undefined, ...more });

test('a picture that would linger is wiped before another takes its place, and no other is', () => {
  const second = (lingers) => {
    const screen = new FrameWriter();
    screen.draw(size, showing(overText({ lingers })), always);
    return String(screen.draw(size, showing(overText({ lingers })), always).output);
  };
  expect(second(true)).toBe('\x1b[?7h\x1b[1;12H  \x1b[2;12H  \x1b[?7l\x1b[1;12H<draw sixel>');
  expect(second(false)).toBe('\x1b[1;12H<draw sixel>');
});

test('where pictures linger, clearing the screen is not trusted to remove them', () => {
  const screen = new FrameWriter();
  screen.draw(size, showing(overText({ lingers: true })), always);
  screen.clear();
  expect(String(screen.draw(size, { layers: [], pictures: [] }, always).output).match(/\[24X/g)).toHaveLength(
    3,
  );
});

test('text beside a picture goes without erasing, which would make tmux forget the picture', () => {
  const screen = new FrameWriter();
  const frame = showing(overText());
  screen.draw(size, { ...frame, layers: [layer('0123456789\n\n0123456789')] }, always);
  expect(String(screen.draw(size, frame, always).output)).toBe('\x1b[1;1H          \x1b[3;1H\x1b[10X');
});
