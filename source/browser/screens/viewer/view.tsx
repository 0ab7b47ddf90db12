import type { ReactNode } from 'react';
import type { View } from '../../core/feature.js';
import { dotted } from '../../core/painting/wording.js';
import { Picture, type WantedPicture } from '../../core/pictures/wanted.js';
import type { State } from '../../core/state.js';
import { besideDetails } from '../../photos/details/state.js';
import { DetailsPanel } from '../../photos/details/view.js';
import { isReadable } from '../../photos/state/current.js';
import { tileList } from '../../photos/state/slices.js';
import { PhotoHeader, WhyNoPicture } from '../../photos/view.js';
import { viewing } from './state.js';
import { viewerFit } from './zoom.js';

export const ViewerHeader: View = (props) => {
  const { zoom, fill, slideshow } = viewing.of(props.state);
  const size = zoom ? `${Math.round(zoom * 100)}%` : fill && 'fill';
  return <PhotoHeader {...props} manner={dotted(slideshow && 'slideshow', size)} />;
};

/** The photo so many tiles on from the cursor, as the viewer shows it. */
export function LargePhoto({
  state,
  step = 0,
  ...timing
}: { state: State; step?: number } & Pick<WantedPicture, 'when' | 'awaited'>): ReactNode {
  const { tiles, cursor, heading } = tileList.of(state);
  const tile = tiles.at(cursor + step * heading);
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
