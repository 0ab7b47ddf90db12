import { basename } from 'node:path';
import { knownPart } from '../../metadata/dates/wall-clock.js';
import { splitExtension } from '../../system/files/names.js';
import { counted } from '../../system/text/text.js';
import type { Photo } from '../photo.js';

// What identical photos differ in, which is what deleting one of them would lose.

function extrasOf(photo: Photo): string[] {
  const { companions, rating, tags, title, caption, label, people, favourite, dateSource, location } = photo;
  return [
    ...new Set(companions.map((path) => `${splitExtension(basename(path))[1].slice(1).toUpperCase()} file`)),
    ...(rating ? [rating < 0 ? 'rejected' : counted(rating, 'star')] : []),
    ...tags.map((tag) => `tag ${tag}`),
    ...people.map((name) => `person ${name}`),
    ...(favourite ? ['favourite'] : []),
    ...(label ? [`label ${label}`] : []),
    ...(title ? [`title "${title}"`] : []),
    ...(caption ? [`caption "${caption}"`] : []),
    ...(location ? [`located ${location.latitude.toFixed(4)} ${location.longitude.toFixed(4)}`] : []),
    ...(dateSource === 'sidecar' ? [`dated ${knownPart(photo)}`] : []),
  ];
}

/** For each photo of a group, what it has that not all of them have, in words. */
export function differencesAmong(photos: readonly Photo[]): string[][] {
  const described = photos.map(extrasOf);
  return described.map((own) => own.filter((one) => !described.every((other) => other.includes(one))));
}
