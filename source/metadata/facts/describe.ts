// Facts in words.
import type { DateSource, Details, Facts, Location } from './facts.js';

export const dateSourceText: Record<DateSource, string> = {
  sidecar: 'from its sidecar',
  exif: 'from EXIF',
  xmp: 'from XMP',
  iptc: 'from IPTC',
  video: "from the clip's header",
  takeout: 'from Google Takeout',
  name: 'from its name',
  file: "a guess, from the file's time",
};

/** `NIKON CORPORATION` and `NIKON D90` give `NIKON D90`. */
export function cameraText({ make, model }: Pick<Facts, 'make' | 'model'>): string {
  const brand = make?.replace(/^eastman /i, '').split(/[ ,]/)[0] ?? '';
  return model?.toLowerCase().includes(brand.toLowerCase()) ? model : `${brand} ${model ?? ''}`.trim();
}

const briefly = (number: number): number => Number(number.toFixed(1));

/** `1/250 s · f/8 · ISO 200 · 18 mm` */
export const exposureText = ({ exposure, aperture, iso, focalLength }: Details): string =>
  [
    exposure && (exposure < 0.3 ? `1/${Math.round(1 / exposure)} s` : `${briefly(exposure)} s`),
    aperture && `f/${briefly(aperture)}`,
    iso && `ISO ${iso}`,
    focalLength && `${briefly(focalLength)} mm`,
  ]
    .filter(Boolean)
    .join(' · ');

export const locationText = ({ latitude, longitude }: Location): string =>
  `${Math.abs(latitude).toFixed(5)}° ${latitude < 0 ? 'S' : 'N'}, ${Math.abs(longitude).toFixed(5)}° ${longitude < 0 ? 'W' : 'E'}`;
