// How the index keeps what is seldom read: as JSON, deflated.
import { deflateSync, inflateSync } from 'node:zlib';
import type { Photo } from '../photo.js';

export const deflated = (text: string): Buffer => deflateSync(text, { level: 1 });

/** Throws where the bytes are damaged. */
export const inflated = (bytes: Uint8Array): string => inflateSync(bytes).toString();

/** What is left out of a line, since most photos have nothing else there. */
const blank = {
  offset: null,
  width: null,
  height: null,
  orientation: null,
  make: null,
  model: null,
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
} satisfies Partial<Photo>;

const isEmpty = (value: unknown): boolean =>
  value === null || value === false || (Array.isArray(value) && value.length === 0);

/** One line, with all of a photo but its path. */
export function lineOf(photo: Photo): string {
  const kept: Record<string, unknown> = {};
  for (const key in photo) {
    const value = photo[key as keyof Photo];
    if (key !== 'path' && !(isEmpty(value) && key in blank)) kept[key] = value;
  }
  return JSON.stringify(kept);
}

export const photoFrom = (line: string, path: string): Photo => ({
  ...blank,
  ...(JSON.parse(line) as Photo),
  path,
});
