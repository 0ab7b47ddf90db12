// The facts by which photos can be sought and grouped. A library has few values of each, so the index keeps each
// value once for a folder, and a query looks at it once.
import { isGuess } from '../../metadata/dates/sources.js';
import { rejected } from '../../metadata/facts/labels.js';
import { namesInPath } from '../../metadata/facts/tags.js';
import { formatOfName } from '../../metadata/formats.js';
import type { Photo } from '../photo.js';

export const states: Record<string, (photo: Photo) => boolean> = {
  undated: isGuess,
  rated: ({ rating }) => (rating ?? 0) > 0,
  rejected: ({ rating }) => rating === rejected,
  favourite: ({ favourite }) => favourite,
  tagged: ({ tags }) => tags.length > 0,
  located: ({ location }) => location !== null,
  portrait: ({ width, height }) => (height ?? 0) > (width ?? 0),
  landscape: ({ width, height }) => (width ?? 0) > (height ?? 0),
};

const stateTests = Object.entries(states);

/** Parts the texts of one value. No format lets a tag or a name hold it. */
const between = '\0';

function statesOf(photo: Photo): string {
  let names = '';
  for (const [name, holds] of stateTests) if (holds(photo)) names += names ? between + name : name;
  return names;
}

/** Each gives a photo's value: some texts, as one. Raise the index's version with any change here. */
export const facets = {
  /** The day; then `month` or `year`, where no more than that is known. */
  date: ({ taken, precision = 'day' }) =>
    precision === 'day' ? taken.slice(0, 10) : taken.slice(0, 10) + between + precision,
  /** The offset from UTC, where the time of day is known. */
  zone: ({ offset, precision }) => (precision ? '' : (offset ?? '')),
  /** The make, then the model. */
  camera: ({ make, model }) => (make ?? '') + between + (model ?? ''),
  /** With the tags above them in a tree. */
  tags: ({ tags, tagPaths }) =>
    (tagPaths.length > 0 ? [...new Set([...tags, ...tagPaths.flatMap(namesInPath)])] : tags).join(between),
  people: ({ people }) => people.join(between),
  label: ({ label }) => label ?? '',
  rating: ({ rating }) => String(rating ?? 0),
  /** Its own, then those of its companions. */
  formats: ({ format, companions }) =>
    companions.length > 0
      ? [format, ...companions.flatMap((path) => formatOfName(path) ?? [])].join(between)
      : format,
  states: statesOf,
  /** The companion that could not be read. */
  unread: ({ unread }) => unread ?? '',
} satisfies Record<string, (photo: Photo) => string>;

export type Facet = keyof typeof facets;

export const facetNames = Object.keys(facets) as Facet[];

export const textsIn = (value: string): string[] => (value ? value.split(between) : []);
