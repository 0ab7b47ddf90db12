// Facts in words.
import type { Details, Facts, Location } from './facts.js';
import { type Tags, withoutInternal } from './tags.js';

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

/** `kids, Places › France › Lille`. A tag is named once, in its tree where it has one. */
export function tagsText(all: Tags): string {
  const { tags, tagPaths } = withoutInternal(all);
  const paths = tagPaths.filter((path) =>
    [path, path.split('|').at(-1) ?? ''].some((tag) => tags.includes(tag)),
  );
  const inPaths = paths.flatMap((path) => [path, ...path.split('|')]);
  return [
    ...tags.filter((tag) => !inPaths.includes(tag)),
    ...paths.map((path) => path.replaceAll('|', ' › ')),
  ].join(', ');
}

/** Its title and caption on one line. Windows saves one text as both. */
export const wordsOf = ({ title, caption }: Pick<Facts, 'title' | 'caption'>): string =>
  title && caption && !caption.startsWith(title) ? `${title} · ${caption}` : (caption ?? title ?? '');
