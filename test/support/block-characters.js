// What the block characters look like, from Unicode's charts and apart from the driver's own table.

const quadrants = {
  '▖': 'c',
  '▗': 'd',
  '▘': 'a',
  '▙': 'acd',
  '▚': 'ad',
  '▛': 'abc',
  '▜': 'abd',
  '▝': 'b',
  '▞': 'bc',
  '▟': 'bcd',
};
const shades = { '░': 0.25, '▒': 0.5, '▓': 0.75, ' ': 0 };

/** The parts that each sextant inks, as bits. The chart leaves out the blank, the two halves and the full block. */
const sextants = Array.from({ length: 64 }, (_, bits) => bits).filter((bits) => bits % 21 !== 0);

/** Gives how much ink there is, from 0 to 1, at a point of the cell. Undefined for a character that is no block. */
export function inkOf(letter) {
  const code = letter.codePointAt(0);
  if (letter in shades) return () => shades[letter];
  if (letter in quadrants)
    return (x, y) => Number(quadrants[letter].includes('abcd'[(x >= 0.5) + 2 * (y >= 0.5)]));
  if (code === 0x2580) return (_, y) => Number(y < 0.5);
  if (code > 0x2580 && code <= 0x2588) return (_, y) => Number(y >= 1 - (code - 0x2580) / 8);
  if (code > 0x2588 && code <= 0x258f) return (x) => Number(x < (0x2590 - code) / 8);
  if (code === 0x2590) return (x) => Number(x >= 0.5);
  if (code === 0x2594) return (_, y) => Number(y < 1 / 8);
  if (code === 0x2595) return (x) => Number(x >= 7 / 8);
  const bits = sextants[code - 0x1fb00];
  return bits && ((x, y) => (bits >> ((x >= 0.5) + 2 * Math.floor(y * 3))) & 1);
}

function colourOf(value, isExact) {
  if (isExact) return [value >> 16, (value >> 8) & 255, value & 255];
  if (value >= 232) return Array(3).fill(8 + (value - 232) * 10);
  return [36, 6, 1].map((place) => [0, 95, 135, 175, 215, 255][Math.floor((value - 16) / place) % 6] ?? 0);
}

/** A cell of xterm.js as pixels of red, green, blue and alpha. Undefined unless it holds a block. */
export function paintBlock(cell, { width, height }) {
  const inkAt = inkOf(cell.getChars() || ' ');
  if (!inkAt) return undefined;
  const colours = [colourOf(cell.getFgColor(), cell.isFgRGB()), colourOf(cell.getBgColor(), cell.isBgRGB())];
  const [ink, paper] = cell.isInverse() ? colours.reverse() : colours;
  const data = Buffer.alloc(width * height * 4, 255);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const share = inkAt((x + 0.5) / width, (y + 0.5) / height);
      for (let channel = 0; channel < 3; channel++, at++)
        data[at] = paper[channel] + share * (ink[channel] - paper[channel]);
    }
  }
  return data;
}
