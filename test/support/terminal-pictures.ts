// Reads the pictures on a modelled screen back into pixels, whatever protocol drew them.
import sharp from 'sharp';
import { marks } from '../../source/terminal/drivers/kitty/placeholders.js';
import { inkOf, paintBlock } from './block-characters.js';
import { coverMark } from './terminal-model.js';

/** Gives a line of the pixels in the cell that is this many cells into a picture, as far as the picture goes. */
const within =
  ({ data, width, height }, column, row, cell) =>
  (y) => {
    const [across, down] = [column * cell.width, row * cell.height + y];
    const start = (down * width + across) * 4;
    const length = down < height ? Math.max(0, Math.min(cell.width, width - across)) : 0;
    return data.subarray(start, start + length * 4);
  };

function painterAt(model, left, top) {
  const { screen, cell: size } = model;
  const placed = [...model.placements.values()].find(
    (each) =>
      left >= each.left &&
      top >= each.top &&
      (left - each.left) * size.width < each.width &&
      (top - each.top) * size.height < each.height,
  );
  if (placed) return within(placed, left - placed.left, top - placed.top, size);
  const cell = screen.buffer.active.getLine(screen.buffer.active.baseY + top)?.getCell(left);
  const [letter, ...diacritics] = cell?.getChars() ?? '';
  if (letter === coverMark) {
    const drawn = model.drawn[cell.getFgColor()];
    return within(drawn, left - drawn.left, top - drawn.top, size);
  }
  if (letter === '\u{10eeee}') {
    const [row, column, topByte] = diacritics.map((mark) => marks.indexOf(mark));
    const image = model.images.get(String(topByte * 2 ** 24 + cell.getFgColor()));
    return image && within(image.virtual, column, row, size);
  }
  // Only the cursor has a background too, and that is bold.
  if (!cell || cell.isBgDefault() || cell.isBold() || !inkOf(letter ?? ' ')) return undefined;
  let data;
  return (y) => within({ data: (data ??= paintBlock(cell, size)), ...size }, 0, 0, size)(y);
}

async function photograph(cells, size) {
  const [lefts, tops] = [cells.map(({ left }) => left), cells.map(({ top }) => top)];
  const [left, top] = [Math.min(...lefts), Math.min(...tops)];
  const [columns, rows] = [Math.max(...lefts) - left + 1, Math.max(...tops) - top + 1];
  const raw = { width: columns * size.width, height: rows * size.height, channels: 4 as const };
  const data = Buffer.alloc(raw.width * raw.height * 4);
  let [width, height] = [1, 1];
  for (const cell of cells) {
    for (let y = 0; y < size.height; y++) {
      const [across, down] = [(cell.left - left) * size.width, (cell.top - top) * size.height + y];
      const line = cell.paint(y);
      let length = line.length / 4;
      while (length > 0 && line[length * 4 - 1] === 0) length--;
      if (length === 0) continue;
      data.set(line, (down * raw.width + across) * 4);
      [width, height] = [Math.max(width, across + length), Math.max(height, down + 1)];
    }
  }
  const png = await sharp(data, { raw })
    .extract({ left: 0, top: 0, width, height })
    .png({ compressionLevel: 0 })
    .toBuffer();
  return { left, top, columns, rows, width, height, png, isRectangle: cells.length === columns * rows };
}

/** The cells that show part of a picture. */
export function pictureCells(model) {
  const cells = [];
  for (let top = 0; top < model.screen.rows; top++) {
    for (let left = 0; left < model.screen.cols; left++) {
      const paint = painterAt(model, left, top);
      if (paint) cells.push({ left, top, paint });
    }
  }
  return cells;
}

/** Each patch of picture, in reading order: its place in cells, its size in pixels, and a PNG of it. */
export function picturesOn(model) {
  const remaining = new Map(pictureCells(model).map((cell) => [`${cell.left} ${cell.top}`, cell]));
  const patches = [];
  for (const [name, first] of remaining) {
    const patch = [first];
    remaining.delete(name);
    for (const { left, top } of patch) {
      for (const beside of [
        `${left + 1} ${top}`,
        `${left - 1} ${top}`,
        `${left} ${top + 1}`,
        `${left} ${top - 1}`,
      ]) {
        if (remaining.has(beside)) patch.push(remaining.get(beside));
        remaining.delete(beside);
      }
    }
    patches.push(photograph(patch, model.cell));
  }
  return Promise.all(patches);
}
