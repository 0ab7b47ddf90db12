import type { Details } from '../../../metadata/facts/facts.js';
import type { Area } from '../../../terminal/geometry.js';
import { bodyArea, withPanel } from '../../core/painting/layout.js';
import { type State, slice } from '../../core/state.js';
import { isOnAlbum } from '../state/current.js';

interface PanelState {
  showDetails: boolean;
  /** What has been read of one photo, by `versionOf`. */
  known: { version: string; exposure: Details | undefined; histogram: number[] } | undefined;
}

export const detailsPanel = slice<PanelState>({ showDetails: false, known: undefined });

/** The body, less the panel where that is shown. */
export const besideDetails = (state: State): { main: Area; panel?: Area } =>
  detailsPanel.of(state).showDetails && !isOnAlbum(state) ? withPanel(state) : { main: bodyArea(state) };
