import prettyBytes from 'pretty-bytes';
import type { PhotoList } from '../../library/index/photo-list.js';
import type { Photo } from '../../library/photo.js';
import { isGuess } from '../../metadata/dates/sources.js';
import { dateText } from '../../metadata/dates/wall-clock.js';
import type { Task } from '../../system/task.js';
import { tableLines, widenFor } from '../../system/text/columns.js';
import { printable } from '../../system/text/text.js';
import { type Output, jsonText } from './output.js';

export function photoJson(photo: Photo, output: Output): object {
  const { path, pathBase64 } = output.pathFields(photo.path);
  return {
    path,
    pathBase64,
    taken: photo.taken,
    offset: photo.offset,
    dateSource: photo.dateSource,
    precision: photo.precision,
    format: photo.format,
    width: photo.width,
    height: photo.height,
    orientation: photo.orientation,
    bytes: photo.bytes,
    make: photo.make,
    model: photo.model,
    location: photo.location,
    rating: photo.rating,
    label: photo.label,
    favourite: photo.favourite,
    tags: photo.tags,
    tagPaths: photo.tagPaths,
    people: photo.people,
    title: photo.title,
    caption: photo.caption,
    companions: photo.companions.map((companion) => output.path(companion)),
  };
}

export const sizeText = ({ width, height }: Photo): string => (width && height ? `${width}×${height}` : '');

export const stars = ({ rating }: Photo): string => (rating === -1 ? 'rejected' : '★'.repeat(rating ?? 0));

interface Printing {
  output: Output;
  task: Pick<Task, 'signal'>;
}

/** `around` puts the list at the end of a larger document. */
export async function printPhotosAsJson(
  { output, task }: Printing,
  photos: PhotoList,
  around: (list: unknown[]) => unknown = (list) => list,
): Promise<void> {
  if (photos.length === 0) return output.json(around([]));
  const frame = jsonText(around([0]));
  const [head, tail] = [frame.slice(0, frame.lastIndexOf('0')), frame.slice(frame.lastIndexOf('0') + 1)];
  const indent = head.slice(head.lastIndexOf('[') + 1);
  let before = head.trimEnd();
  await output.eachPage(photos.pages(), task.signal, (page) => {
    const list = jsonText(page.map((photo) => photoJson(photo, output)))
      .slice(1, -1)
      .trimEnd();
    output.text(before + (indent ? list.replaceAll('\n  ', indent) : list));
    before = ',';
  });
  output.lines([tail]);
}

export const printPaths = ({ output, task }: Printing, photos: PhotoList, ending?: string): Promise<void> =>
  output.eachPage(photos.pagesOfPaths(), task.signal, (paths) => output.paths(paths, ending));

/** It goes through them twice, the first time for the widths of the columns. */
export async function printLongLines({ output, task }: Printing, photos: PhotoList): Promise<void> {
  const rated = [...photos.groups('rating').keys()].some((rating) => rating !== '0');
  const cellsOf = (photo: Photo): string[] => [
    (isGuess(photo) ? '~' : ' ') + dateText(photo),
    photo.format,
    sizeText(photo),
    prettyBytes(photo.bytes),
    ...(rated ? [stars(photo)] : []),
  ];
  const widths: number[] = [];
  await output.eachPage(photos.pages(), task.signal, (page) => widenFor(page.map(cellsOf), widths));
  await output.eachPage(photos.pages(), task.signal, (page) => {
    const rows = page.map((photo) => [...cellsOf(photo), printable(output.path(photo.path))]);
    output.lines(tableLines(rows, [2, 3], widths));
  });
}
