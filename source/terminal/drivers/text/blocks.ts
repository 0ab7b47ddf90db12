// Pictures made of text: each cell is a half block, whose ink is one pixel and whose paper is the one below.
import { type Cell, blank } from '../../drawing/cells.js';
import { type Driver, type Graphic, type Pixels, type Surface, lazily } from '../driver.js';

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

/** A colour this near to the one on its left is not worth naming again: nobody can see the step. */
const unnoticed = 7;

/** The SGR codes for a row of pixels. `layer` is 38 for ink, or 48 for paper. */
function codesOf({ data, width }: Pixels, y: number, layer: number, palette: Palette): string[] {
  const codes: string[] = [];
  let [red, green, blue, code] = [-255, 0, 0, ''];
  for (let at = y * width * 3; codes.length < width; at += 3) {
    const r = data[at] ?? 0;
    const g = data[at + 1] ?? 0;
    const b = data[at + 2] ?? 0;
    if (Math.abs(r - red) + Math.abs(g - green) + Math.abs(b - blue) > unnoticed) {
      [red, green, blue, code] = [r, g, b, `${layer};${palette(r, g, b)}`];
    }
    codes.push(code);
  }
  return codes;
}

/** The inks and papers of a row of cells. The last row of a picture of odd height has no paper. */
const rowOf = (pixels: Pixels, row: number, palette: Palette): [inks: string[], papers: string[]] => [
  codesOf(pixels, row * 2, 38, palette),
  row * 2 + 1 < pixels.height ? codesOf(pixels, row * 2 + 1, 48, palette) : [],
];

/** Saving and restoring the cursor leads from each row to the next, wherever the picture is. */
function bytesOfRow([inks, papers]: [string[], string[]]): Buffer {
  let text = '\x1b7';
  inks.forEach((ink, x) => {
    const newInk = ink === inks[x - 1] ? '' : ink;
    const newPaper = papers[x] === papers[x - 1] ? '' : (papers[x] ?? '');
    text += newInk || newPaper ? `\x1b[${newInk}${newInk && newPaper && ';'}${newPaper}m▀` : '▀';
  });
  return Buffer.from(`${text}\x1b[m\x1b8\x1b[B`);
}

const cellsOfRow = ([inks, papers]: [string[], string[]]): Cell[] =>
  inks.map((ink, x) => ({ text: '▀', ink, paper: papers[x] ?? blank.paper, face: '' }));

function blocksIn(palette: Palette) {
  return ({ cell }: Surface): Driver => ({
    dot: { width: cell.width, height: cell.height / 2 },
    enlarges: false,
    encode(pixels, size): Promise<Graphic> {
      const rows = Math.ceil(pixels.height / 2);
      const eachRow = <Row>(make: (codes: [string[], string[]]) => Row): Row[] =>
        Array.from({ length: rows }, (_, row) => make(rowOf(pixels, row, palette)));
      const whole = Buffer.concat(eachRow(bytesOfRow));
      const lines = lazily(() => eachRow(cellsOfRow));
      return Promise.resolve({
        columns: pixels.width,
        rows,
        size,
        bytes: whole.length,
        lines,
        draw: () => whole,
      });
    },
  });
}

export const trueColourBlocks = blocksIn(exact);
export const paletteBlocks = blocksIn(nearestOf256);
