// Pictures made of text: each cell is a half block, whose ink is one pixel and whose paper is the one below.
import { type Cell, blank } from '../cells.js';
import type { Driver, Graphic, Pixels, Surface } from './driver.js';

/** The part of an SGR code, after `38;` or `48;`, that names a colour. */
type Palette = (red: number, green: number, blue: number) => string;

const cubeLevels = [0, 95, 135, 175, 215, 255];
const cubeStep = (value: number): number =>
  value < 48 ? 0 : value < 115 ? 1 : Math.floor((value - 35) / 40);

/** The nearer of the 6×6×6 cube and the 24 greys. The first 16 colours differ from theme to theme. */
const nearestOf256: Palette = (red, green, blue) => {
  const distance = (r = 0, g = 0, b = 0): number =>
    3 * (r - red) ** 2 + 4 * (g - green) ** 2 + 2 * (b - blue) ** 2;
  const [r, g, b] = [cubeStep(red), cubeStep(green), cubeStep(blue)];
  const step = Math.max(0, Math.min(23, Math.round(((3 * red + 4 * green + 2 * blue) / 9 - 8) / 10)));
  const grey = 8 + step * 10;
  // Grey must win clearly, or muted colours would lose their hue.
  const isGrey = distance(grey, grey, grey) * 1.5 < distance(cubeLevels[r], cubeLevels[g], cubeLevels[b]);
  return `5;${isGrey ? 232 + step : 16 + 36 * r + 6 * g + b}`;
};

const exact: Palette = (red, green, blue) => `2;${red};${green};${blue}`;

function halfBlocks({ data, width, height }: Pixels, palette: Palette): Cell[][] {
  const colourAt = (x: number, y: number): string => {
    const at = (y * width + x) * 3;
    return palette(data[at] ?? 0, data[at + 1] ?? 0, data[at + 2] ?? 0);
  };
  return Array.from({ length: Math.ceil(height / 2) }, (_, row) =>
    Array.from({ length: width }, (_, x) => ({
      text: '▀',
      ink: `38;${colourAt(x, row * 2)}`,
      paper: row * 2 + 1 < height ? `48;${colourAt(x, row * 2 + 1)}` : blank.paper,
      face: '',
    })),
  );
}

function blocksIn(palette: Palette, bytesPerCell: number) {
  return ({ cell }: Surface): Driver => ({
    dot: { width: cell.width, height: cell.height / 2 },
    enlarges: false,
    encode(pixels, size): Promise<Graphic> {
      const lines = halfBlocks(pixels, palette);
      const span = { columns: pixels.width, rows: lines.length };
      return Promise.resolve({ ...span, size, lines, bytes: span.columns * span.rows * bytesPerCell });
    },
  });
}

export const trueColourBlocks = blocksIn(exact, 32);
export const paletteBlocks = blocksIn(nearestOf256, 10);
