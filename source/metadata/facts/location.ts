import type { Location } from './facts.js';

const rounded = (degrees: number): number => Math.round(degrees * 1e7) / 1e7;

/** A location, unless it is impossible, or the 0°, 0° that devices write when they have no fix. */
export function locationAt(latitude: number, longitude: number): Location | undefined {
  const possible = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  if (!possible || (latitude === 0 && longitude === 0)) return undefined;
  return { latitude: rounded(latitude), longitude: rounded(longitude) };
}

/** ISO 6709 in decimal degrees, as clips hold it: `+64.1000-021.9000+012.000/`. */
export function locationFromIso(text: string): Location | undefined {
  const match = /^([+-][\d.]+)([+-][\d.]+)/.exec(text);
  return match ? locationAt(Number(match[1]), Number(match[2])) : undefined;
}

type Coordinate = readonly [text: string | undefined, side: string | undefined];

/** XMP has `64,6.0N` or `64,6,0N`. Programs also write plain degrees or EXIF's fractions, with the side apart. */
function degreesIn([text = '', side = '']: Coordinate): number {
  const [whole = NaN, minutes = 0, seconds = 0] = [
    ...text.slice(0, 99).matchAll(/([\d.]+)(?:\/(\d+))?/g),
  ].map(([, above, below = '1']) => (Number(above) === 0 ? 0 : Number(above) / Number(below)));
  const isNegative = /^[-SW]|[SW]$/i.test(text) || (!/[NE]$/i.test(text) && /^[SW]/i.test(side));
  return (whole + minutes / 60 + seconds / 3600) * (isNegative ? -1 : 1);
}

export const locationFromXmp = (latitude: Coordinate, longitude: Coordinate): Location | undefined =>
  latitude[0] ? locationAt(degreesIn(latitude), degreesIn(longitude)) : undefined;

/** Degrees and minutes, then the side. */
export const xmpCoordinates = ({ latitude, longitude }: Location): string[] =>
  [latitude, longitude].map((degrees, at) => {
    const size = Math.abs(degrees);
    const side = (at === 0 ? 'NS' : 'EW').charAt(degrees < 0 ? 1 : 0);
    return `${Math.floor(size)},${((size % 1) * 60).toFixed(6)}${side}`;
  });
