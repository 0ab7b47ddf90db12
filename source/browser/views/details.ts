import { basename } from 'node:path';
import prettyBytes from 'pretty-bytes';
import type { Photo } from '../../library/photo.js';
import { cameraText, dateSourceText, exposureText, locationText } from '../../metadata/facts/describe.js';
import type { Details } from '../../metadata/facts/facts.js';
import type { Span } from '../../terminal/geometry.js';
import { currentPhoto, versionOf } from '../state/current.js';
import type { State } from '../state/state.js';
import type { LineProps } from './components.js';
import { type Tone, dotted, wrapped } from './pieces.js';
import { dimensionsOf, takenOf } from './wording.js';

const eighths = ' ▁▂▃▄▅▆▇█';

/** Bars from black at the left to white at the right. The square root keeps one tall peak from flattening the rest. */
function histogramLines(counts: readonly number[], { columns, rows }: Span): string[] {
  const edge = (column: number): number => Math.floor((column * counts.length) / columns);
  const bars = Array.from({ length: columns }, (_, column) =>
    Math.sqrt(Math.max(...counts.slice(edge(column), Math.max(edge(column) + 1, edge(column + 1))))),
  );
  const tallest = Math.max(1, ...bars);
  return Array.from({ length: rows }, (_, row) =>
    bars
      .map((bar) => Math.ceil((bar / tallest) * rows * 8) - (rows - 1 - row) * 8)
      .map((height) => eighths.charAt(Math.max(0, Math.min(8, height))))
      .join(''),
  );
}

function factsOf(
  photo: Photo,
  details: Details | undefined,
): [label: string, value: string | null | undefined][] {
  const { location, rating } = photo;
  const seconds = Math.round(details?.duration ?? 0);
  const exposure = (details && exposureText(details))?.split(' · ') ?? [];
  return [
    ['Taken', `${takenOf(photo)} ${photo.offset ?? ''}`.trim()],
    ['', dateSourceText[photo.dateSource]],
    ['Camera', cameraText(photo)],
    ['Lens', details?.lens],
    ['Exposure', exposure.slice(0, 2).join(' · ')],
    ['', exposure.slice(2).join(' · ')],
    ['Length', seconds ? `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}` : null],
    ['Size', dimensionsOf(photo)],
    ['File', dotted(photo.format.toUpperCase(), prettyBytes(photo.bytes))],
    ['Place', location && locationText(location)],
    ['Rating', rating && rating > 0 ? '★'.repeat(rating).padEnd(5, '☆') : null],
    ['Tags', photo.tags.join(', ')],
    ['Caption', photo.caption],
    ['With', photo.companions.map((path) => basename(path)).join(', ')],
  ];
}

export function detailsLines(state: State, { columns, rows }: Span): LineProps[] {
  const line = (text: string, tone?: Tone): LineProps => ({ left: [[` ${text}`, tone]] });
  const photo = currentPhoto(state);
  if (!photo) return [line('Details are for photos', 'muted')];
  const known = state.details?.version === versionOf(photo) ? state.details : undefined;
  const histogram = histogramLines(known?.histogram.length ? known.histogram : [0], {
    columns: columns - 2,
    rows: rows >= 28 ? 6 : 3,
  });
  const facts = factsOf(photo, known?.exposure).flatMap(([label, value]) =>
    (value ? wrapped(value, columns - 11) : []).map((text, index): LineProps => ({
      left: [[` ${index === 0 ? label : ''}`.padEnd(10), 'muted'], [text]],
    })),
  );
  return [
    line(basename(photo.path), 'strong'),
    ...histogram.map((text) => line(text, 'accent')),
    line(''),
    ...facts,
  ];
}
