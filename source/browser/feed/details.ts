import type { Photo } from '../../library/photo.js';
import type { Stage } from '../stage/stage.js';
import { currentPhoto, versionOf } from '../state/current.js';
import type { State } from '../state/state.js';
import type { Store } from '../store.js';

/** A photo that can't be read says so in its own place, and its panel has less in it. */
const nothing = (): undefined => undefined;

async function detailsOf(photo: Photo, stage: Stage): Promise<State['details']> {
  const [exposure, histogram = []] = await Promise.all([
    import('../../metadata/read.js').then(({ readDetails }) => readDetails(photo.path)).catch(nothing),
    stage.darkroom.then((darkroom) => darkroom.histogram(photo)).catch(nothing),
  ]);
  return { version: versionOf(photo), exposure, histogram };
}

/** Reads what the details panel shows, for the newest photo only. */
export function followDetails(store: Store, stage: Stage): void {
  let working = false;
  const next = (): Photo | undefined => {
    const photo = store.state.showDetails ? currentPhoto(store.state) : undefined;
    return photo && versionOf(photo) !== store.state.details?.version ? photo : undefined;
  };

  async function work(): Promise<void> {
    if (working) return;
    working = true;
    for (let photo; (photo = next());) store.set({ details: await detailsOf(photo, stage) });
    working = false;
  }

  store.subscribe(() => void work());
}
