// The panel of a photo's details, which the grid and the viewer both make room for.
import type { Photo } from '../../../library/photo.js';
import { keepUp } from '../../core/background.js';
import { type Browser, type Feature, group, remembered } from '../../core/feature.js';
import { versionOf } from '../../core/pictures/wanted.js';
import type { State, Update } from '../../core/state.js';
import { lookAside } from '../errands/run.js';
import { amongPhotos } from '../keys.js';
import { currentPhoto, isOnAlbum } from '../state/current.js';
import { focusOnTiles } from '../state/tiles.js';
import { detailsPanel } from './state.js';

/** A photo that can't be read says so elsewhere, and its panel has less in it. */
const nothing = (): undefined => undefined;

async function readPanel({ store, pictures }: Browser, photo: Photo): Promise<void> {
  const [exposure, histogram = []] = await Promise.all([
    lookAside('details', photo).catch(nothing),
    pictures.renderer.then((renderer) => renderer.histogram(photo)).catch(nothing),
  ]);
  store.setSlice(detailsPanel, { known: { version: versionOf(photo), exposure, histogram } });
}

function unreadPhoto(state: State): Photo | undefined {
  const { showDetails, known } = detailsPanel.of(state);
  const photo = showDetails ? currentPhoto(state) : undefined;
  return photo && versionOf(photo) !== known?.version ? photo : undefined;
}

const toggle: Update = (state) =>
  detailsPanel.set(focusOnTiles(state), {
    showDetails: isOnAlbum(state) || !detailsPanel.of(state).showDetails,
  });

export const details: Feature = {
  actions: group(
    'Look',
    [amongPhotos],
    [
      {
        name: 'details',
        keys: ['i'],
        help: 'Show or hide exposure, place and histogram',
        hint: { viewer: 'details' },
        update: toggle,
      },
    ],
  ),
  ...remembered(detailsPanel, ['showDetails']),
  start: (browser) => keepUp(browser, unreadPhoto, (photo) => readPanel(browser, photo)),
};
