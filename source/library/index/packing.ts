// How the index keeps what is seldom read: as JSON, deflated.
import { deflateSync, inflateSync } from 'node:zlib';
import type { Photo } from '../photo.js';

export const deflated = (text: string): Buffer => deflateSync(text, { level: 1 });

/** Throws where the bytes are damaged. */
export const inflated = (bytes: Uint8Array): string => inflateSync(bytes).toString();

/** Nearly every photo has these, so a line holds them in this order, without their names. */
const usual = [
  'taken',
  'dateSource',
  'format',
  'bytes',
  'stamp',
  'width',
  'height',
  'orientation',
  'make',
  'model',
] as const;

/** Most photos have nothing else in these, and so a line leaves them out. */
const blankAt = (path: string) =>
  ({
    path,
    offset: null,
    location: null,
    rating: null,
    title: null,
    caption: null,
    label: null,
    favourite: false,
    tags: [],
    tagPaths: [],
    people: [],
    companions: [],
  }) satisfies Partial<Photo>;

const placed = new Set<string>(['path', ...usual]);
const blank = blankAt('');

const isEmpty = (value: unknown): boolean =>
  value === null || value === false || (Array.isArray(value) && value.length === 0);

/** One line, with all of a photo but its path: the usual values, and then the name and value of any other field. */
export function lineOf(photo: Photo): string {
  const values: unknown[] = usual.map((key) => photo[key]);
  for (const key in photo) {
    const value = photo[key as keyof Photo];
    if (value !== undefined && !(isEmpty(value) && key in blank) && !placed.has(key)) values.push(key, value);
  }
  return JSON.stringify(values);
}

export function photoFrom(line: string, path: string): Photo {
  const values = JSON.parse(line) as unknown[];
  const photo: Record<string, unknown> = blankAt(path);
  usual.forEach((key, at) => (photo[key] = values[at]));
  for (let at = usual.length; at < values.length; at += 2) photo[values[at] as string] = values[at + 1];
  return photo as unknown as Photo;
}
