// What people enter about a photo, whatever kind of metadata holds it.
import { decoded } from '../../system/text/code-page.js';
import type { Facts, Location } from './facts.js';
import type { Tags } from './tags.js';

/** What a source leaves `undefined`, the next one may supply. An empty text or list is an answer. */
export interface Labels extends Partial<Tags> {
  /** -1 is rejected. */
  rating?: number;
  title?: string;
  caption?: string;
  /** A colour, in lower case, or any other text that a program lets people use. */
  label?: string;
  people?: readonly string[];
  favourite?: boolean;
  location?: Location;
}

export const rejected = -1;

export const asRating = (value: number | undefined): number | undefined =>
  value !== undefined && value >= rejected && value <= 5 ? Math.round(value) : undefined;

/** Windows also keeps stars as a percentage. */
export const windowsPercents = [0, 1, 25, 50, 75, 99];

/** Those that every program knows, in the order in which darktable numbers them. */
export const labelColours = ['red', 'yellow', 'green', 'blue', 'purple'] as const;

/** With those that only digiKam has, in its order. */
export const allColours = ['red', 'orange', 'yellow', 'green', 'blue', 'purple', 'grey', 'black', 'white'];

export const labelNames = [
  'rating',
  'tags',
  'title',
  'caption',
  'label',
  'people',
  'favourite',
  'location',
] as const;

export type LabelName = (typeof labelNames)[number];

export const saysSomething = (value: Labels[LabelName]): boolean =>
  Array.isArray(value) ? value.length > 0 : Boolean(value);

/** Those of them that are there. Tags bring their paths. */
export function pickLabels(
  from: Partial<Record<keyof Labels, unknown>>,
  names: readonly LabelName[],
): Labels {
  const keys = names.flatMap((name) => (name === 'tags' ? (['tags', 'tagPaths'] as const) : name));
  return Object.fromEntries(keys.flatMap((key) => ((from[key] ?? null) === null ? [] : [[key, from[key]]])));
}

/** A photo's labels, to be written elsewhere. Text that was decoded gets its bytes back, so that no guess is saved. */
export function labelsOf(photo: Facts): Labels {
  const labels = pickLabels(photo, labelNames);
  const original = (text: string): string => photo.undecoded?.find((one) => decoded(one) === text) ?? text;
  if (labels.title) labels.title = original(labels.title);
  if (labels.caption) labels.caption = original(labels.caption);
  return { ...labels, tags: photo.tags.map(original) };
}
