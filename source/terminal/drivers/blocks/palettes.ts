// The colours that text can have. A colour is a number, as in 0xff8000.

/** Two colours and the shade character that stipples one over the other. */
export interface Mix {
  text: string;
  ink: number;
  paper: number;
  /** How much of the cell is ink. */
  inked: number;
  /** The squared distance from the colour that was wanted, with something added for the stipple. */
  error: number;
}

export interface Palette {
  nearest: (red: number, green: number, blue: number) => number;
  /** The part of an SGR code, after `38;` or `48;`, that names one of its colours. */
  nameOf: (colour: number) => string;
  /** About how many bytes it takes to set a colour. */
  bytes: number;
  /** Dithers, for a palette that has gaps. */
  mix?: (red: number, green: number, blue: number) => Mix;
}

const packed = (red: number, green: number, blue: number): number => (red << 16) | (green << 8) | blue;
const channelsOf = (colour: number): [number, number, number] => [
  colour >> 16,
  (colour >> 8) & 255,
  colour & 255,
];

export const trueColour: Palette = {
  nearest: (red, green, blue) => packed(red + 0.5, green + 0.5, blue + 0.5),
  nameOf: (colour) => `2;${colour >> 16};${(colour >> 8) & 255};${colour & 255}`,
  bytes: 17,
};

// Of the 256, the first 16 differ from theme to theme. The rest are a cube of 6×6×6, and 24 greys.
const cubeLevels = [0, 95, 135, 175, 215, 255];
const cubeStep = (value: number): number => (value < 48 ? 0 : value < 115 ? 1 : ((value - 35) / 40) | 0);
const cubeLevel = (value: number): number => cubeLevels[cubeStep(value)] ?? 255;
const greyLevel = (value: number): number => 8 + 10 * Math.max(0, Math.min(23, Math.round((value - 8) / 10)));

function nearestOf256(red: number, green: number, blue: number): number {
  const [r, g, b, grey] = [
    cubeLevel(red),
    cubeLevel(green),
    cubeLevel(blue),
    greyLevel((red + green + blue) / 3),
  ];
  const fromCube = (r - red) ** 2 + (g - green) ** 2 + (b - blue) ** 2;
  const fromGrey = (grey - red) ** 2 + (grey - green) ** 2 + (grey - blue) ** 2;
  return fromGrey < fromCube ? packed(grey, grey, grey) : packed(r, g, b);
}

function numberOf256(colour: number): number {
  const [red, green, blue] = channelsOf(colour);
  if (!cubeLevels.includes(red)) return 232 + (red - 8) / 10;
  return 16 + 36 * cubeStep(red) + 6 * cubeStep(green) + cubeStep(blue);
}

/** How much of the contrast between two mixed colours is seen as noise. Fonts also differ in how dense a shade is. */
const stippleCost = 0.12;

/** Tries every pair among the corners of the cube around a colour, and the greys near it. */
function bestMix(red: number, green: number, blue: number): Mix {
  const around = (value: number): number[] => {
    const step = Math.max(
      1,
      cubeLevels.findIndex((level) => level >= value),
    );
    return cubeLevels.slice(step - 1, step + 1);
  };
  const corners = around(red).flatMap((r) =>
    around(green).flatMap((g) => around(blue).map((b) => packed(r, g, b))),
  );
  const greys = [-20, -10, 0, 10, 20].map((step) => greyLevel((red + green + blue) / 3 + step) * 0x010101);
  const colours = [...corners, ...greys];
  let best = { text: ' ', ink: 0, paper: 0, inked: 0, error: Infinity };
  for (const paper of colours) {
    const [r, g, b] = channelsOf(paper);
    for (const ink of colours) {
      const dr = (ink >> 16) - r;
      const dg = ((ink >> 8) & 255) - g;
      const db = (ink & 255) - b;
      for (let share = 0.25; share <= 0.5; share += 0.25) {
        const miss =
          (r + share * dr - red) ** 2 + (g + share * dg - green) ** 2 + (b + share * db - blue) ** 2;
        const error = miss + stippleCost * share * (1 - share) * (dr * dr + dg * dg + db * db);
        if (error < best.error) best = { text: share < 0.5 ? '░' : '▒', ink, paper, inked: share, error };
      }
    }
  }
  return best;
}

/** By colour, at six bits a channel. */
const mixes = new Map<number, Mix>();
const mostMixes = 30_000;

export const colours256: Palette = {
  nearest: nearestOf256,
  nameOf: (colour) => `5;${numberOf256(colour)}`,
  bytes: 10,
  mix(red, green, blue) {
    const rounded = (packed(red, green, blue) & 0xfcfcfc) | 0x020202;
    const mix = mixes.get(rounded) ?? bestMix(...channelsOf(rounded));
    if (mixes.size >= mostMixes) mixes.clear();
    mixes.set(rounded, mix);
    return mix;
  },
};
