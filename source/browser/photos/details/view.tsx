import { basename } from 'node:path';
import prettyBytes from 'pretty-bytes';
import type { ReactNode } from 'react';
import type { Photo } from '../../../library/photo.js';
import { dateSourceText } from '../../../metadata/dates/sources.js';
import { cameraText, exposureText, locationText, tagsText } from '../../../metadata/facts/describe.js';
import type { Details } from '../../../metadata/facts/facts.js';
import { rejected } from '../../../metadata/facts/labels.js';
import { wrapped } from '../../../system/text/wrap.js';
import { type Span, clamp } from '../../../terminal/geometry.js';
import { Line, SidePanel, Text } from '../../core/painting/components.js';
import { dotted } from '../../core/painting/wording.js';
import { versionOf } from '../../core/pictures/wanted.js';
import type { State } from '../../core/state.js';
import { currentPhoto } from '../state/current.js';
import { dimensionsOf, takenText } from '../wording.js';
import { besideDetails, detailsPanel } from './state.js';

const eighths = ' ▁▂▃▄▅▆▇█';

/** Bars from black at the left to white at the right. The square root keeps one tall peak from flattening the rest. */
function Histogram({ counts, columns, rows }: Span & { counts: readonly number[] }): ReactNode {
  const edge = (column: number): number => Math.floor((column * counts.length) / columns);
  const bars = Array.from({ length: columns }, (_, column) =>
    Math.sqrt(Math.max(...counts.slice(edge(column), Math.max(edge(column) + 1, edge(column + 1))))),
  );
  const tallest = Math.max(1, ...bars);
  const heights = bars.map((bar) => Math.ceil((bar / tallest) * rows * 8));
  return Array.from({ length: rows }, (_, row) => (
    <Line>
      <Text tone="accent">
        {' '}
        {heights.map((height) => eighths[clamp(height - (rows - 1 - row) * 8, 0, 8)]).join('')}
      </Text>
    </Line>
  ));
}

function factsOf(
  photo: Photo,
  details: Details | undefined,
): [label: string, value: string | null | undefined][] {
  const { location, rating } = photo;
  const stars = rating && rating > 0 ? '★'.repeat(rating).padEnd(5, '☆') : undefined;
  const seconds = Math.round(details?.duration ?? 0);
  const exposure = (details && exposureText(details))?.split(' · ') ?? [];
  return [
    ['Taken', `${takenText(photo)} ${photo.offset ?? ''}`.trim()],
    ['', dateSourceText[photo.dateSource]],
    ['Camera', cameraText(photo)],
    ['Lens', details?.lens],
    ['Exposure', exposure.slice(0, 2).join(' · ')],
    ['', exposure.slice(2).join(' · ')],
    ['Length', seconds ? `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}` : null],
    ['Size', dimensionsOf(photo)],
    ['File', dotted(photo.format.toUpperCase(), prettyBytes(photo.bytes))],
    ['Place', location && locationText(location)],
    ['Rating', dotted(rating === rejected ? 'rejected' : stars, photo.favourite ? 'favourite' : undefined)],
    ['Label', photo.label],
    ['Tags', tagsText(photo)],
    ['People', photo.people.join(', ')],
    ['Title', photo.title],
    ['Caption', photo.caption],
    ['With', photo.companions.map((path) => basename(path)).join(', ')],
  ];
}

const Fact = ({ label, value, columns }: { label: string; value: string; columns: number }): ReactNode =>
  wrapped(value, columns - 11).map((text, index) => (
    <Line>
      <Text tone="muted">{` ${index === 0 ? label : ''}`.padEnd(10)}</Text>
      {text}
    </Line>
  ));

function PhotoDetails({ state, photo, columns, rows }: Span & { state: State; photo: Photo }): ReactNode {
  const { known } = detailsPanel.of(state);
  const { histogram = [], exposure } = known?.version === versionOf(photo) ? known : {};
  return (
    <>
      <Line>
        <Text tone="strong"> {basename(photo.path)}</Text>
      </Line>
      <Histogram
        counts={histogram.length > 0 ? histogram : [0]}
        columns={columns - 2}
        rows={rows >= 28 ? 6 : 3}
      />
      <Line />
      {factsOf(photo, exposure).map(
        ([label, value]) => value && <Fact label={label} value={value} columns={columns} />,
      )}
    </>
  );
}

export function DetailsPanel({ state }: { state: State }): ReactNode {
  const { panel } = besideDetails(state);
  const photo = currentPhoto(state);
  return (
    panel && (
      <SidePanel area={panel}>
        {photo ? (
          <PhotoDetails state={state} photo={photo} columns={panel.columns - 1} rows={panel.rows} />
        ) : (
          <Line>
            <Text tone="muted"> Details are for photos</Text>
          </Line>
        )}
      </SidePanel>
    )
  );
}
