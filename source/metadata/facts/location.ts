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

/** XMP's `64,6.0N` or `64,6,0N`; some programs write plain degrees. */
export function locationFromXmp(latitude = '', longitude = ''): Location | undefined {
  const degrees = (text: string): number => {
    const [whole = NaN, minutes = 0, seconds = 0] = text.split(',').map(parseFloat);
    return (whole + minutes / 60 + seconds / 3600) * (/[SW]$/i.test(text) ? -1 : 1);
  };
  return locationAt(degrees(latitude), degrees(longitude));
}
