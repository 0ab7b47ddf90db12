// From a video frame's brightness and colour differences to RGB. It rounds as libheif does, so that colours are the
// same whichever decoder is used.
import { type TileGrid, areaOf } from './grid.js';

/** The shares that red and blue have in brightness. */
export const matrices = { bt601: { red: 0.299, blue: 0.114 }, bt709: { red: 0.2126, blue: 0.0722 } };
export type ColourMatrix = (typeof matrices)['bt601'];

/** In 256ths: what Cr adds to red, Cb and Cr to green, and Cb to blue. */
function factorsOf({ red, blue }: ColourMatrix): Int32Array {
  const [toRed, toBlue, green] = [2 * (1 - red), 2 * (1 - blue), 1 - red - blue];
  const factors = [toRed, (-toBlue * blue) / green, (-toRed * red) / green, toBlue];
  return Int32Array.from(factors, (factor) => Math.round(factor * 256));
}

/** Two rows, which share their colours in squares of four pixels. A small function is optimised sooner. */
function convertRows(
  rgb: Uint8ClampedArray,
  frame: Buffer,
  width: number,
  row: number,
  plane: number,
  factors: Int32Array,
): void {
  const redCr = factors[0] ?? 0;
  const greenCb = factors[1] ?? 0;
  const greenCr = factors[2] ?? 0;
  const blueCb = factors[3] ?? 0;
  const end = (row + 1) * width;
  for (
    let from = row * width, colour = plane + (from >> 2), to = 0;
    from < end;
    from += 2, colour++, to += 6
  ) {
    const cb = (frame[colour] ?? 0) - 128;
    const cr = (frame[colour + (plane >> 2)] ?? 0) - 128;
    const red = (redCr * cr + 128) >> 8;
    const green = (greenCb * cb + greenCr * cr + 128) >> 8;
    const blue = (blueCb * cb + 128) >> 8;
    for (let down = 0; down <= width; down += width) {
      const at = to + down * 3;
      const first = frame[from + down] ?? 0;
      const second = frame[from + down + 1] ?? 0;
      rgb[at] = first + red;
      rgb[at + 1] = first + green;
      rgb[at + 2] = first + blue;
      rgb[at + 3] = second + red;
      rgb[at + 4] = second + green;
      rgb[at + 5] = second + blue;
    }
  }
}

/** `frame` has a full-range plane of brightness, and then the two of colour, at half size both ways. */
export function placeFrame(
  pixels: Buffer,
  grid: TileGrid,
  index: number,
  frame: Buffer,
  matrix: ColourMatrix,
): void {
  const { left, top, width, height } = areaOf(grid, index);
  const { tile } = grid;
  const factors = factorsOf(matrix);
  const rgb = new Uint8ClampedArray(tile.width * 6);
  const bytes = new Uint8Array(rgb.buffer);
  const rows = [0, tile.width * 3].map((start) => bytes.subarray(start, start + width * 3));
  for (let row = 0; row < height; row++) {
    if (row % 2 === 0) convertRows(rgb, frame, tile.width, row, tile.width * tile.height, factors);
    pixels.set(rows[row % 2] ?? [], ((top + row) * grid.width + left) * 3);
  }
}
