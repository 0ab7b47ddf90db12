import prettyBytes from 'pretty-bytes';
import type { Photo } from '../../library/photo.js';
import { isGuess } from '../../metadata/dates/sources.js';
import { dateText } from '../../metadata/dates/wall-clock.js';
import { tableLines } from '../../system/text/columns.js';
import { printable } from '../../system/text/text.js';
import type { Output } from './output.js';

export function photoJson(photo: Photo, output: Output): object {
  const { taken, offset, dateSource, precision, format, width, height, orientation, bytes } = photo;
  const { make, model, location, rating, label, favourite, tags, tagPaths, people, title, caption } = photo;
  const companions = photo.companions.map((path) => output.path(path));
  return {
    ...output.pathFields(photo.path),
    ...{ taken, offset, dateSource, precision, format, width, height, orientation, bytes },
    ...{
      make,
      model,
      location,
      rating,
      label,
      favourite,
      tags,
      tagPaths,
      people,
      title,
      caption,
      companions,
    },
  };
}

export const sizeText = ({ width, height }: Photo): string => (width && height ? `${width}×${height}` : '');

export const stars = ({ rating }: Photo): string => (rating === -1 ? 'rejected' : '★'.repeat(rating ?? 0));

export function longLines(photos: readonly Photo[], output: Output): string[] {
  const rated = photos.some(({ rating }) => rating);
  const rows = photos.map((photo) => [
    (isGuess(photo) ? '~' : ' ') + dateText(photo),
    photo.format,
    sizeText(photo),
    prettyBytes(photo.bytes),
    ...(rated ? [stars(photo)] : []),
    printable(output.path(photo.path)),
  ]);
  return tableLines(rows, [2, 3]);
}
