// From light, and from CIE Lab, to sRGB. All values run from 0 to 1.

export const srgbOfLinear = (light: number): number =>
  light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055;

/** From XYZ as shares of the white's own, to linear sRGB. That for D50 has Bradford's adaptation in it. */
// prettier-ignore
const matrices = {
  d50: [[3.02193, -1.61687, -0.40506], [-0.94375, 1.91614, 0.02761], [0.06937, -0.22899, 1.15962]],
  d65: [[3.07996, -1.53714, -0.54282], [-0.92126, 1.87601, 0.04525], [0.05289, -0.20403, 1.15114]],
} as const;

export type White = keyof typeof matrices;

const cubed = (root: number): number => (root > 6 / 29 ? root ** 3 : (108 / 841) * (root - 4 / 29));

export function srgbOfLab(lightness: number, a: number, b: number, white: White): number[] {
  const root = (lightness + 16) / 116;
  const [x, y, z] = [cubed(root + a / 500), cubed(root), cubed(root - b / 200)];
  return matrices[white].map((row) => srgbOfLinear(row[0] * x + row[1] * y + row[2] * z));
}
