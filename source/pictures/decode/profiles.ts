// Some files name their colour space and carry no profile of it. These are the smallest ICC profiles that serve.
import { integerBytes } from '../../metadata/exif/tiff-writer.js';

interface Space {
  /** The red, green and blue primaries in XYZ, adapted to D50. */
  primaries: number[][];
  /** A gamma alone, or the five parameters of a curve like sRGB's. */
  curve: number[];
}

const srgbCurve = [2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045];

// prettier-ignore
const spaces = {
  adobeRgb: { primaries: [[0.60974, 0.31111, 0.01947], [0.20528, 0.62567, 0.06087], [0.14919, 0.06322, 0.74457]], curve: [563 / 256] },
  displayP3: { primaries: [[0.51512, 0.2412, -0.00105], [0.29198, 0.69225, 0.04189], [0.1571, 0.06657, 0.78407]], curve: srgbCurve },
  rec2020: { primaries: [[0.67347, 0.27904, -0.00194], [0.16566, 0.67534, 0.02998], [0.12505, 0.04561, 0.79684]], curve: srgbCurve },
} satisfies Record<string, Space>;

const d50 = [0.9642, 1, 0.8249];

const word = (value: number): Buffer => integerBytes(value >>> 0, 4, false);
const fixed = (values: number[]): Buffer[] => values.map((value) => word(Math.round(value * 65_536)));

export function profileOf(name: keyof typeof spaces): Buffer {
  const { primaries, curve } = spaces[name];
  const point = (values: number[] = []): Buffer =>
    Buffer.concat([Buffer.from('XYZ '), word(0), ...fixed(values)]);
  const tone = Buffer.concat([
    Buffer.from('para'),
    word(0),
    word(curve.length === 1 ? 0 : 3 << 16),
    ...fixed(curve),
  ]);
  const [rXYZ, gXYZ, bXYZ] = [point(primaries[0]), point(primaries[1]), point(primaries[2])];
  const tags = Object.entries({ wtpt: point(d50), rXYZ, gXYZ, bXYZ, rTRC: tone, gTRC: tone, bTRC: tone });
  let end = 132 + tags.length * 12;
  const table = tags.flatMap(([tag, { length }]) => [
    Buffer.from(tag),
    word((end += length) - length),
    word(length),
  ]);
  const header = Buffer.alloc(128);
  header.writeUInt32BE(end);
  header.write('\x04\0\0\0mntrRGB XYZ ', 8, 'latin1');
  header.write('acsp', 36);
  Buffer.concat(fixed(d50)).copy(header, 68);
  return Buffer.concat([header, word(tags.length), ...table, ...tags.map(([, value]) => value)]);
}

/** The profile for what a HEIF file says of its colours: one of its own, or primaries numbered as in ITU-T H.273. */
export function heifProfile(colour: Buffer | number | undefined): Buffer | undefined {
  if (typeof colour !== 'number') return colour;
  return colour === 12 ? profileOf('displayP3') : colour === 9 ? profileOf('rec2020') : undefined;
}

/** No curve, a gamma of 1, or the same as a function. */
const straightCurves = /^(63757276 0{16}|63757276 0{15}10100|70617261 0{16}00010000)/;

export function isLinearGrey(profile: Buffer): boolean {
  const entry = profile.indexOf('kTRC', 128);
  if (entry < 0 || entry + 8 > profile.length) return false;
  const curve = profile.subarray(profile.readUInt32BE(entry + 4));
  return straightCurves.test(`${curve.toString('hex', 0, 4)} ${curve.toString('hex', 4, 16)}`);
}

export const isRgbProfile = (profile: Buffer | undefined): boolean =>
  profile?.toString('latin1', 16, 20) === 'RGB ';
