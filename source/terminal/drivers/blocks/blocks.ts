// Pictures made of text: each cell is a block character in two colours.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { cellsOf } from '../../drawing/cells.js';
import { type Driver, type Surface, lazily, nearestSpan, pixelsIn } from '../driver.js';
import { type Block, fitterFor } from './fit.js';
import type { Palette } from './palettes.js';
import { type ShapeSet, shapeSets } from './shapes.js';

/** Keys are heard between so many cells. */
const cellsPerTurn = 1000;

function textOf(blocks: Block[], { nameOf }: Palette): string {
  let [text, ink, paper] = ['', -1, -1];
  for (const block of blocks) {
    const newInk = block.ink === ink ? '' : `38;${nameOf(block.ink)}`;
    const newPaper = block.paper === paper ? '' : `48;${nameOf(block.paper)}`;
    text +=
      newInk || newPaper ? `\x1b[${newInk}${newInk && newPaper && ';'}${newPaper}m${block.text}` : block.text;
    ({ ink, paper } = block);
  }
  return `${text}\x1b[m`;
}

// Saving and restoring the cursor leads from each row to the next, wherever the picture is.
const [rowStart, rowEnd] = ['\x1b7', '\x1b8\x1b[B'];

function driverOf(set: ShapeSet, palette: Palette, { cell }: Surface): Driver {
  return {
    dot: { width: cell.width, height: cell.height / 2 },
    resolution: (size) => pixelsIn(nearestSpan(size, cell), set.samples),
    enlarges: false,
    async encode(pixels, size) {
      const span = nearestSpan(pixels, set.samples);
      const rowsPerTurn = Math.ceil(cellsPerTurn / span.columns);
      const fitRow = fitterFor(set, palette, pixels);
      const rows = [];
      for (let row = 0; row < span.rows; row++) {
        if (row > 0 && row % rowsPerTurn === 0) await nextTurn();
        rows.push(Buffer.from(rowStart + textOf(fitRow(row), palette) + rowEnd));
      }
      return { ...span, size, ...drawnBy(Buffer.concat(rows)) };
    },
  };
}

/** Apart from `encode`, so that the picture's pixels are not kept with it. */
const drawnBy = (bytes: Buffer) => ({
  bytes: bytes.length,
  draw: () => bytes,
  lines: lazily(() =>
    cellsOf(bytes.toString().replaceAll(rowStart, '').replaceAll(rowEnd, '\n').slice(0, -1)),
  ),
});

export const blocksIn =
  (palette: Palette) =>
  (surface: Surface): Driver => ({
    ...driverOf(shapeSets[surface.needs.blocks], palette, surface),
    rough: driverOf(shapeSets.half, palette, surface),
  });
