import { basename, dirname } from 'node:path';
import type { ReactNode } from 'react';
import type { Area } from '../../../terminal/geometry.js';
import type { View } from '../../core/feature.js';
import { Notice, Spacer, Text } from '../../core/painting/components.js';
import { capitalised, dotted } from '../../core/painting/wording.js';
import { Picture, type WantedPicture } from '../../core/pictures/wanted.js';
import type { State } from '../../core/state.js';
import { besideDetails } from '../../photos/details/state.js';
import { DetailsPanel } from '../../photos/details/view.js';
import { currentTile, isReadable, problemOf } from '../../photos/state/current.js';
import { albumTree, selection, tileList } from '../../photos/state/slices.js';
import { Badges, LibraryHeader } from '../../photos/view.js';
import { trailTo } from '../../photos/wording.js';
import { viewing } from './state.js';
import { viewerFit } from './zoom.js';

/** The photo's album and name. `manner` is a word at the right for how it is being shown. */
export const PhotoHeader: View<{ manner: string }> = ({ manner, ...props }) => {
  const { state } = props;
  const { results } = tileList.of(state);
  const path = currentTile(state)?.path;
  if (!path) return <LibraryHeader {...props} badges={null} />;
  const folder = results ? dirname(path) : albumTree.of(state).album;
  const isSelected = selection.of(state).selected.has(path);
  return (
    <>
      <Text tone="muted"> {results?.outside ? basename(folder) : trailTo(folder, state.root)} › </Text>
      <Text tone={isSelected ? 'selected' : 'strong'}>
        {isSelected && '✓ '}
        {basename(path)}
      </Text>
      <Spacer />
      <Badges {...props} />
      {manner && <Text tone="accent"> {manner} </Text>}
    </>
  );
};

export const ViewerHeader: View = (props) => {
  const { zoom, fill, slideshow } = viewing.of(props.state);
  const size = zoom ? `${Math.round(zoom * 100)}%` : fill && 'fill';
  return <PhotoHeader {...props} manner={dotted(slideshow && 'slideshow', size)} />;
};

export function WhyNoPicture({ state, area }: { state: State; area: Area }): ReactNode {
  const tile = currentTile(state);
  const problem = tile && problemOf(state, tile);
  if (!problem)
    return (
      !state.dot && (
        <Notice area={area}>
          <Text tone="muted">Pictures are turned off</Text>
        </Notice>
      )
    );
  return (
    <Notice area={area}>
      <Text tone="bad">{capitalised(problem.cause)}</Text>
      <Text tone="muted">{problem.remedy}</Text>
    </Notice>
  );
}

/** The photo so many tiles on from the cursor, as the viewer shows it. */
export function LargePhoto({
  state,
  step = 0,
  ...timing
}: { state: State; step?: number } & Pick<WantedPicture, 'when' | 'awaited'>): ReactNode {
  const { tiles, cursor, heading } = tileList.of(state);
  const tile = tiles[cursor + step * heading];
  if (tile?.kind !== 'photo' || !isReadable(state, tile.photo)) return null;
  return <Picture photo={tile.photo} area={besideDetails(state).main} fit={viewerFit(state)} {...timing} />;
}

/** Close-ups need the whole photo in memory, which is too much to spend on a guess. */
const NeighboursAhead = ({ state }: { state: State }): ReactNode =>
  !viewing.of(state).zoom &&
  [1, 2, -1, 3].map((step) => <LargePhoto state={state} step={step} when="ahead" />);

export const ViewerBody: View = ({ state }) => (
  <>
    <LargePhoto state={state} awaited />
    <WhyNoPicture state={state} area={besideDetails(state).main} />
    <DetailsPanel state={state} />
    <NeighboursAhead state={state} />
  </>
);
