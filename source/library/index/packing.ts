// How the index keeps what is seldom read: as JSON, deflated.
import { deflateSync, inflateSync } from 'node:zlib';
import type { Photo } from '../photo.js';

export const deflated = (text: string): Buffer => deflateSync(text, { level: 1 });

/** Throws where the bytes are damaged. */
export const inflated = (bytes: Uint8Array): string => inflateSync(bytes).toString();

/** Most photos have nothing else in these fields, and so a line leaves them out. */
const blankAt = (path: string) =>
  ({
    path,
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
  }) satisfies Partial<Photo>;

const blank = blankAt('');

const isEmpty = (value: unknown): boolean =>
  value === null || value === false || (Array.isArray(value) && value.length === 0);

/** One line, with all of a photo but its path. */
export function lineOf(photo: Photo): string {
  const kept: Record<string, unknown> = {};
  for (const key in photo) {
    const value = photo[key as keyof Photo];
    if (value !== undefined && key !== 'path' && !(isEmpty(value) && key in blank)) kept[key] = value;
  }
  return JSON.stringify(kept);
}

/** Spreading the two would take five times as long. */
export const photoFrom = (line: string, path: string): Photo =>
  Object.assign(blankAt(path), JSON.parse(line) as Photo);
