// Pictures without any colour, for NO_COLOR.
import { blank } from '../drawing/cells.js';
import { type Driver, type Surface, nearestSpan, pixelsIn } from './driver.js';

const ramp = [' ', '░', '▒', '▓', '█'];

export const shades = ({ cell, light }: Surface): Driver => ({
  dot: cell,
  resolution: (size) => pixelsIn(nearestSpan(size, cell), { width: 1, height: 1 }),
  enlarges: false,
  encode({ data, width, height }, size) {
    const cellAt = (at: number) => {
      const brightness =
        (0.3 * data.readUInt8(at) + 0.59 * data.readUInt8(at + 1) + 0.11 * data.readUInt8(at + 2)) / 256;
      const step = Math.floor(brightness * ramp.length);
      return { ...blank, text: ramp.at(light ? -1 - step : step) ?? ' ' };
    };
    const lines = Array.from({ length: height }, (_, y) =>
      Array.from({ length: width }, (_, x) => cellAt((y * width + x) * 3)),
    );
    return Promise.resolve({
      columns: width,
      rows: height,
      size,
      lines: () => lines,
      bytes: width * height * 3,
    });
  },
});
